#pragma once

#include "common/frame.h"
#include "common/predict/likely_modes.h"
#include "common/syntax/palette_syntax.h"
#include "common/syntax/split_syntax.h"

namespace zoe {

template <Coder C>
uint8_t code_luma_mode(C& coder, ToolSet tools, const LikelyModes& likely, bool is_part, int mode) {
  const contexts::Group index_contexts = contexts::kLikelyModeIndex.part(likely.angular_neighbours, 5);
  if (!tools.has(Tool::kIntraPrediction)) return kPlanarMode;
  if (!tools.has(Tool::kAngularIntra)) return coder.flag(index_contexts[0], mode == kDcMode) ? kDcMode : kPlanarMode;
  const int index = likely.modes.index_of(static_cast<uint8_t>(mode));
  if (coder.flag(contexts::kLikelyMode[is_part ? 1 : 0], index >= 0)) {
    return likely.modes[code_unary(coder, index_contexts, kLikelyModes - 1, index)];
  }
  // The other modes are numbered in order.
  const auto likely_up_to = [&](int limit) {
    return static_cast<int>(std::count_if(likely.modes.begin(), likely.modes.end(), [&](int m) { return m <= limit; }));
  };
  const int number = code_uniform(coder, kIntraModes - kLikelyModes, mode - likely_up_to(mode));
  if constexpr (C::kReads) {
    for (mode = number; mode - likely_up_to(mode) < number;) ++mode;
  }
  return static_cast<uint8_t>(mode);
}

template <Coder C>
ChromaMode code_chroma_mode(C& coder, const Frame& frame, const Node& node, ChromaMode mode) {
  constexpr int kFirstFromLuma = static_cast<int>(ChromaMode::kFromLuma);
  const int number = static_cast<int>(mode);
  if (frame.uses(Tool::kChromaFromLuma)) {
    const int context = frame.cells().count_neighbours(node, [](const Cell& cell) { return cell.chroma_from_luma; });
    if (coder.flag(contexts::kChromaFromLuma[context], is_from_luma(mode))) {
      return static_cast<ChromaMode>(kFirstFromLuma +
                                     code_unary(coder, contexts::kChromaFromLumaEdge, 2, number - kFirstFromLuma));
    }
  }
  if (!frame.uses(Tool::kIntraPrediction)) return ChromaMode::kAsLuma;
  const ChromaMode last = frame.uses(Tool::kAngularIntra) ? ChromaMode::kVertical : ChromaMode::kDc;
  return static_cast<ChromaMode>(code_unary(coder, contexts::kChromaMode, static_cast<int>(last), number));
}

/// Larger intra blocks have no need of parts: the block tree gives them the same.
inline bool allows_luma_split(const Frame& frame, const Block& block) {
  return frame.uses(Tool::kTransformSplit) && frame.uses(Tool::kBlockTree) &&
         (!block.is_intra() || block.rect().area() == kMinBlockSize * kMinBlockSize);
}

/// The split of a block that has no choice, and the first to try for one that has.
inline Split usual_luma_split(const Frame& frame, const BlockRect& rect) {
  return !frame.uses(Tool::kBlockTree) && rect.width == kMacroblockSize ? Split::kQuad : Split::kNone;
}

template <Coder C>
void code_luma_split(C& coder, const Frame& frame, Block& block) {
  if (!allows_luma_split(frame, block)) {
    block.luma_split = usual_luma_split(frame, block.rect());
    return;
  }
  const contexts::Group group = contexts::kLumaSplit.part(block.is_intra() ? 4 : size_class(block.rect()), 3);
  block.luma_split = static_cast<Split>(
      code_unary(coder, group, static_cast<int>(Split::kVertical), static_cast<int>(block.luma_split)));
}

template <Coder C>
void code_intra_modes(C& coder, const Frame& frame, Block& block) {
  code_luma_split(coder, frame, block);
  code_palette(coder, frame, block);
  for (int part = 0; block.palette.size == 0 && part < block.luma_parts(); ++part) {
    block.intra_modes[part] = code_luma_mode(coder, frame.sequence().tools, likely_modes(frame.cells(), block, part),
                                             block.luma_split != Split::kNone, block.intra_modes[part]);
  }
  if (frame.geometry().planes() > 1) block.chroma_mode = code_chroma_mode(coder, frame, block.node, block.chroma_mode);
}

}  // namespace zoe
