#include "lab/inspect/frame_json.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "metrics/quality.h"

namespace zoe {
namespace {

using Json = nlohmann::ordered_json;

/// An arithmetic coder spends fractions of bits, but not seventeen digits of them.
double rounded(double value) { return std::round(value * 1000) / 1000; }

Json bits_json(const BitSplit& bits) {
  return {{"headers", rounded(bits.headers)},
          {"modes", rounded(bits.modes)},
          {"vectors", rounded(bits.vectors)},
          {"coefficients", rounded(bits.coefficients)}};
}

Json block_json(const InspectedBlock& block) {
  Json vectors = Json::array();
  for (const InspectedVector& vector : block.vectors) {
    vectors.push_back({{"reference", vector.reference}, {"x", vector.x}, {"y", vector.y}});
  }
  Json syntax = Json::object();
  for (const auto& [name, value] : block.syntax) syntax[name] = value;
  return {{"x", block.rect.x},
          {"y", block.rect.y},
          {"width", block.rect.width},
          {"height", block.rect.height},
          {"mode", block.mode},
          {"qp", block.qp},
          {"vectors", std::move(vectors)},
          {"bits", bits_json(block.bits)},
          {"syntax", std::move(syntax)},
          {"levels", block.levels}};
}

}  // namespace

Json frame_summary_json(const InspectedFrame& frame) {
  const FrameInfo& info = frame.decoded.info;
  Json object = {{"frame", info.display_index},
                 {"coded", info.coding_index},
                 {"type", std::string{letter_of(info.type)}},
                 {"level", info.level},
                 {"qp", info.qp},
                 {"references", info.references},
                 {"bytes", info.bytes},
                 {"damaged", frame.decoded.damaged},
                 {"bits", bits_json(frame.coding().bits)}};
  if (frame.source) object["psnr_y"] = rounded(measure_quality(*frame.source, *frame.decoded.picture).psnr(0));
  return object;
}

Json blocks_json(const InspectedFrame& frame) {
  Json blocks = Json::array();
  for (const InspectedBlock& block : frame.coding().blocks) blocks.push_back(block_json(block));
  return blocks;
}

Json frame_json(const InspectedFrame& frame) {
  Json object = frame_summary_json(frame);
  object["blocks"] = blocks_json(frame);
  return object;
}

}  // namespace zoe
