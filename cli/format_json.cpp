#include "cli/format_json.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "media/format_names.h"

namespace zoe::cli {
namespace {

Json name_or_null(std::string_view name) { return name.empty() ? Json() : Json(name); }

Json code_or_null(uint8_t code) { return code == ColourDescription{}.matrix ? Json() : Json(code); }

Json mastering_json(const MasteringDisplay& display) {
  const auto point = [&](int index) {
    return Json::array({display.chromaticities[2 * index] / 50000.0, display.chromaticities[2 * index + 1] / 50000.0});
  };
  return {{"red", point(0)},
          {"green", point(1)},
          {"blue", point(2)},
          {"white", point(3)},
          {"max_luminance", display.max_luminance / 10000.0},
          {"min_luminance", display.min_luminance / 10000.0}};
}

}  // namespace

Json format_json(const VideoFormat& format) {
  const Rational aspect = format.sample_aspect;
  const auto& light = format.content_light;
  return {
      {"width", format.geometry.width},
      {"height", format.geometry.height},
      {"pix_fmt", pixel_format_name(format.geometry)},
      {"bit_depth", format.geometry.bit_depth},
      {"frame_rate", fmt::format("{}/{}", format.frame_rate.num, format.frame_rate.den)},
      {"sample_aspect", name_or_null(aspect.num == 0 ? "" : fmt::format("{}:{}", aspect.num, aspect.den))},
      {"field_order", name_or_null(name_of(format.field_order))},
      {"range", name_or_null(name_of(format.range))},
      {"chroma_siting", name_or_null(name_of(format.siting))},
      {"primaries", code_or_null(format.colour.primaries)},
      {"transfer", code_or_null(format.colour.transfer)},
      {"matrix", code_or_null(format.colour.matrix)},
      {"mastering_display", format.mastering_display ? mastering_json(*format.mastering_display) : Json()},
      {"content_light",
       light ? Json{{"max_content", light->max_content}, {"max_frame_average", light->max_frame_average}} : Json()}};
}

}  // namespace zoe::cli
