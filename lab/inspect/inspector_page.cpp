#include "lab/inspect/inspector_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "lab/inspect/frame_json.h"
#include "lab/report/page.h"
#include "lab/report/palette.h"

namespace zoe {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::string_view kLayout =
#include "lab/inspect/assets/inspector.html.inc"
    ;
constexpr std::string_view kStyle =
#include "lab/inspect/assets/inspector.css.inc"
    ;
constexpr std::string_view kScript =
#include "lab/inspect/assets/inspector.js.inc"
    ;

/// Each shade's legend, and its colour for each block of each frame.
Json shades_json(const std::vector<InspectedFrame>& frames) {
  std::vector<InspectedBlock> qp_samples;
  for (const InspectedFrame& frame : frames) {
    const std::vector<InspectedBlock>& blocks = frame.coding().blocks;
    if (blocks.empty()) continue;
    const auto [finest, coarsest] = std::ranges::minmax_element(blocks, {}, &InspectedBlock::qp);
    qp_samples.insert(qp_samples.end(), {*finest, *coarsest});
  }
  Json shades;
  for (size_t index = 0; index < kShadeNames.size(); ++index) {
    const Shading colours = shading(static_cast<Shade>(index), qp_samples);
    Json& shade = shades[std::string(kShadeNames[index])];
    for (const LegendEntry& entry : colours.legend) {
      shade["legend"].push_back({{"label", entry.label}, {"colour", css_colour(entry.colour)}});
    }
    for (const InspectedFrame& frame : frames) {
      Json& list = shade["colours"].emplace_back(Json::array());
      for (const InspectedBlock& block : frame.coding().blocks) list.push_back(css_colour(colours.colour_of(block)));
    }
  }
  return shades;
}

Json frame_with_pictures(const InspectedFrame& frame) {
  Json object = frame_json(frame);
  object["colour"] = frame_style(frame.decoded.info.type).colour;
  for (size_t index = 0; index < kViewNames.size(); ++index) {
    const auto view = static_cast<View>(index);
    if (frame.has(view)) object["pictures"][std::string(kViewNames[index])] = png_url(frame.image(view));
  }
  return object;
}

/// Inside a script element only '<' means anything to HTML, and JSON has another way to write it.
Markup data_element(const Json& data) {
  std::string text;
  for (const char character : data.dump()) {
    if (character == '<') {
      text += "\\u003c";
    } else {
      text += character;
    }
  }
  return element("script", {{"type", "application/json"}, {"id", "data"}}, Markup::verbatim(std::move(text)));
}

}  // namespace

int64_t comfortable_frame_count(const Geometry& geometry) {
  constexpr int64_t kPixels = 3'400'000;  // 33 frames of CIF, and some 30 MB of page.
  return std::clamp<int64_t>(kPixels / (int64_t{geometry.width} * geometry.height), 2, 65);
}

std::string inspector_page(std::string_view stream_name, const std::vector<InspectedFrame>& frames, View view,
                           const Overlays& overlays) {
  const Geometry& geometry = frames.front().format.geometry;
  Json data = {{"width", geometry.width},
               {"height", geometry.height},
               {"view", kViewNames[static_cast<size_t>(view)]},
               {"shade", overlays.shade ? kShadeNames[static_cast<size_t>(*overlays.shade)] : ""},
               {"partitions", overlays.partitions},
               {"vectors", overlays.vectors},
               {"differenceGain", kDifferenceGain},
               {"shadeOpacity", kShadeOpacity},
               {"backwardColour", css_colour(kBackwardVectorColour)},
               {"forwardColour", css_colour(kForwardVectorColour)},
               {"shades", shades_json(frames)}};
  for (const InspectedFrame& frame : frames) data["frames"].push_back(frame_with_pictures(frame));
  return to_html({fmt::format("Inside {}", stream_name), Markup::verbatim(std::string(kLayout)) + data_element(data),
                  kStyle, kScript});
}

}  // namespace zoe
