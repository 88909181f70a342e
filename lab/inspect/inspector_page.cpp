#include "lab/inspect/inspector_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "lab/inspect/frame_json.h"
#include "lab/report/page.h"
#include "lab/report/palette.h"
#include "lab/report/text.h"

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

/// The colours of a shade, in a table that the page looks each block up in.
Json shade_json(Shade shade, std::span<const InspectedBlock> qp_extremes) {
  const Shading colours = shading(shade, qp_extremes);
  Json object;
  for (const LegendEntry& entry : colours.legend) {
    object["legend"].push_back({{"label", entry.label}, {"colour", css_colour(entry.colour)}});
  }
  InspectedBlock block{};
  block.rect = {0, 0, 1, 1};
  const auto add = [&](const std::string& key) { object["colours"][key] = css_colour(colours.colour_of(block)); };
  if (shade == Shade::kModes) {
    for (const LegendEntry& entry : colours.legend) add(block.mode = entry.label);
  } else if (shade == Shade::kQp && !qp_extremes.empty()) {
    for (block.qp = qp_extremes.front().qp; block.qp <= qp_extremes.back().qp; ++block.qp)
      add(std::to_string(block.qp));
  } else if (shade == Shade::kBits) {
    constexpr int kStepsPerOctave = 16;
    object["steps"] = {{"perOctave", kStepsPerOctave},
                       {"least", kLeastBitsLog2 * kStepsPerOctave},
                       {"most", kMostBitsLog2 * kStepsPerOctave}};
    for (int step = kLeastBitsLog2 * kStepsPerOctave; step <= kMostBitsLog2 * kStepsPerOctave; ++step) {
      block.bits.modes = std::exp2(static_cast<double>(step) / kStepsPerOctave);
      add(std::to_string(step));
    }
  }
  return object;
}

Json excerpt_json(const StreamExcerpt& excerpt, int64_t last_frame) {
  Json keys = Json::array();
  for (const KeyPlace& key : excerpt.keys()) {
    keys.push_back({{"index", key.display_index}, {"position", key.position}, {"streamStart", key.stream_start}});
  }
  return {{"keys", std::move(keys)}, {"base64", base64(excerpt.bytes_until(last_frame))}};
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

int64_t comfortable_source_count(const Geometry& geometry) {
  constexpr int64_t kPixels = 17'000'000;  // 8 frames of 1080p, and some 15 MB of page.
  return std::max<int64_t>(kPixels / (int64_t{geometry.width} * geometry.height), 2);
}

InspectorPage::InspectorPage(const Geometry& geometry, View view, const Overlays& overlays)
    : data_(std::make_unique<Json>()) {
  *data_ = {{"width", geometry.width},
            {"height", geometry.height},
            {"view", kViewNames[static_cast<size_t>(view)]},
            {"shade", overlays.shade ? kShadeNames[static_cast<size_t>(*overlays.shade)] : ""},
            {"partitions", overlays.partitions},
            {"vectors", overlays.vectors},
            {"differenceGain", kDifferenceGain},
            {"shadeOpacity", kShadeOpacity},
            {"backwardColour", css_colour(kBackwardVectorColour)},
            {"forwardColour", css_colour(kForwardVectorColour)},
            {"frames", Json::array()}};
}

InspectorPage::~InspectorPage() = default;

int64_t InspectorPage::frames() const { return std::ssize(data_->at("frames")); }

void InspectorPage::add_summary(const InspectedFrame& frame) {
  Json summary = frame_summary_json(frame);
  summary["colour"] = frame_style(frame.decoded.info.type).colour;
  data_->at("frames").push_back(std::move(summary));
  last_frame_ = frame.decoded.info.display_index;
  for (const InspectedBlock& block : frame.coding().blocks) {
    if (qp_extremes_.empty()) qp_extremes_ = {block, block};
    if (block.qp < qp_extremes_.front().qp) qp_extremes_.front() = block;
    if (block.qp > qp_extremes_.back().qp) qp_extremes_.back() = block;
  }
}

void InspectorPage::add_with_pictures(const InspectedFrame& frame) {
  add_summary(frame);
  Json& object = data_->at("frames").back();
  object["blocks"] = blocks_json(frame);
  for (size_t index = 0; index < kViewNames.size(); ++index) {
    const auto view = static_cast<View>(index);
    if (frame.has(view)) object["pictures"][std::string(kViewNames[index])] = png_url(frame.image(view));
  }
}

void InspectorPage::carry_stream(const StreamExcerpt& stream, const std::string& decoder_script) {
  (*data_)["decoder"] = decoder_script;
  (*data_)["stream"] = excerpt_json(stream, last_frame_);
}

void InspectorPage::carry_source(const StreamExcerpt& source, int64_t frames) {
  Json& object = (*data_)["source"] = excerpt_json(source, frames - 1);
  object["first"] = last_frame_ + 1 - this->frames();
  object["frames"] = frames;
}

std::string InspectorPage::html(std::string_view stream_name) {
  for (size_t index = 0; index < kShadeNames.size(); ++index) {
    (*data_)["shades"][std::string(kShadeNames[index])] = shade_json(static_cast<Shade>(index), qp_extremes_);
  }
  return to_html({.title = fmt::format("Inside {}", stream_name),
                  .body = Markup::verbatim(std::string(kLayout)) + data_element(*data_),
                  .style = kStyle,
                  .script = kScript,
                  .runs_decoder = data_->contains("decoder")});
}

}  // namespace zoe
