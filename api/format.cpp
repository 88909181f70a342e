#include "api/format.h"

#include <algorithm>
#include <string>

#include "api/guard.h"

namespace zoe::api {
namespace {

// The enumerations of the C API are cast to and from ours.
static_assert(ZOE_CHROMA_444 == static_cast<int>(ChromaFormat::k444));
static_assert(ZOE_RANGE_FULL == static_cast<int>(ColourRange::kFull));
static_assert(ZOE_SITING_BOTTOM == static_cast<int>(ChromaSiting::kBottom));
static_assert(ZOE_FIELDS_UNSPECIFIED == static_cast<int>(FieldOrder::kUnspecified));

template <class Enum>
Enum checked(int value, Enum last, const std::string& field) {
  if (value < 0 || value > static_cast<int>(last))
    throw UsageError(field + " is out of range; use a constant of zoe.h");
  return static_cast<Enum>(value);
}

}  // namespace

zoe_format to_c(const VideoFormat& format) {
  const MasteringDisplay display = format.mastering_display.value_or(MasteringDisplay{});
  const ContentLight light = format.content_light.value_or(ContentLight{});
  zoe_format result{.width = format.geometry.width,
                    .height = format.geometry.height,
                    .chroma = static_cast<int>(format.geometry.chroma),
                    .bit_depth = format.geometry.bit_depth,
                    .frame_rate_num = format.frame_rate.num,
                    .frame_rate_den = format.frame_rate.den,
                    .sample_aspect_num = format.sample_aspect.num,
                    .sample_aspect_den = format.sample_aspect.den,
                    .range = static_cast<int>(format.range),
                    .siting = static_cast<int>(format.siting),
                    .field_order = static_cast<int>(format.field_order),
                    .primaries = format.colour.primaries,
                    .transfer = format.colour.transfer,
                    .matrix = format.colour.matrix,
                    .has_mastering_display = format.mastering_display.has_value(),
                    .chromaticities = {},
                    .max_luminance = display.max_luminance,
                    .min_luminance = display.min_luminance,
                    .has_content_light = format.content_light.has_value(),
                    .max_content_light = light.max_content,
                    .max_frame_average_light = light.max_frame_average};
  std::ranges::copy(display.chromaticities, result.chromaticities);
  return result;
}

VideoFormat from_c(const zoe_format& format) {
  require(format.frame_rate_num > 0 && format.frame_rate_den > 0, "both terms of the frame rate must be above 0");
  const bool has_aspect = format.sample_aspect_num > 0 && format.sample_aspect_den > 0;
  VideoFormat result{
      .geometry = {format.width, format.height, checked(format.chroma, ChromaFormat::k444, "chroma"), format.bit_depth},
      .frame_rate = {format.frame_rate_num, format.frame_rate_den},
      .sample_aspect = has_aspect ? Rational{format.sample_aspect_num, format.sample_aspect_den} : Rational{},
      .range = checked(format.range, ColourRange::kFull, "range"),
      .siting = checked(format.siting, ChromaSiting::kBottom, "siting"),
      .field_order = checked(format.field_order, FieldOrder::kUnspecified, "field_order"),
      .colour = {format.primaries, format.transfer, format.matrix}};
  if (format.has_mastering_display != 0) {
    result.mastering_display = {std::to_array(format.chromaticities), format.max_luminance, format.min_luminance};
  }
  if (format.has_content_light != 0) result.content_light = {format.max_content_light, format.max_frame_average_light};
  try {
    check_geometry(result.geometry);
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
  return result;
}

}  // namespace zoe::api

const char* zoe_version() { return ZOE_VERSION; }

zoe_format zoe_default_format(int width, int height) { return zoe::api::to_c({.geometry = {width, height}}); }
