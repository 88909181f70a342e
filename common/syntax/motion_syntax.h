#pragma once

#include "common/frame.h"
#include "common/predict/block_copy.h"
#include "common/syntax/split_syntax.h"

namespace zoe {

inline bool allows_warp(const Frame& frame, const BlockRect& rect) {
  return frame.uses(Tool::kWarp) && std::min(rect.width, rect.height) >= kMinWarpSize;
}

template <Coder C>
void code_warp_flag(C& coder, const Frame& frame, Block& block) {
  if (!allows_warp(frame, block.rect())) return;
  const int neighbours = frame.cells().count_neighbours(block.node, [](const Cell& cell) { return cell.warped; });
  const int kind = (block.mode == Mode::kMerge ? 2 : 0) + (size_class(block.rect()) >= 2 ? 1 : 0);
  block.warped = coder.flag(contexts::kWarp[kind * 3 + neighbours], block.warped);
}

/// The second candidate is any but the first.
template <Coder C>
void code_wedge(C& coder, Block& block) {
  Wedge& wedge = block.wedge;
  wedge.present = coder.flag(contexts::kWedge[(block.has_residual ? 4 : 0) + size_class(block.rect())], wedge.present);
  if (!wedge.present) return;
  wedge.shape = code_uniform(coder, Wedge::kShapes, wedge.shape);
  const int other = code_unary(coder, contexts::kWedgeIndex, kMergeCandidates - 2,
                               wedge.merge_index - (wedge.merge_index > block.merge_index ? 1 : 0));
  wedge.merge_index = other + (other >= block.merge_index ? 1 : 0);
}

template <Coder C>
void code_nudge(C& coder, Block& block) {
  const MotionVector nudge = block.nudge;
  if (!coder.flag(contexts::kNudge[(block.has_residual ? 4 : 0) + size_class(block.rect())], nudge != MotionVector{}))
    return;
  const bool has_x = coder.flag(contexts::kNudgeComponent[0], nudge.x != 0);
  const bool has_y = !has_x || coder.flag(contexts::kNudgeComponent[1], nudge.y != 0);
  const auto component = [&](int value) {
    return code_sign(coder, 1 + code_golomb(coder, contexts::kNudgeMagnitude, 0, std::abs(value) - 1), value);
  };
  const int x = has_x ? component(nudge.x) : 0;
  const int y = has_y ? component(nudge.y) : 0;
  block.nudge = MotionVector::saturated(x, y);
}

template <Coder C>
void code_merge(C& coder, const Frame& frame, Block& block) {
  if (!frame.uses(Tool::kMergeList)) return;
  code_warp_flag(coder, frame, block);
  if (block.warped) {
    block.merge_index = code_unary(coder, contexts::kWarpIndex, kWarpCandidates - 1, block.merge_index);
    return;
  }
  const int kind = block.has_residual ? 1 : 0;
  block.merge_index = code_unary(coder, contexts::kMergeIndex.part(kind, kMergeCandidates - 1), kMergeCandidates - 1,
                                 block.merge_index);
  if (frame.uses(Tool::kWedge)) code_wedge(coder, block);
}

enum class VectorKind : uint8_t { kSingle, kFirstOfPair, kSecondOfPair, kCopy };

template <Coder C>
MotionVector code_vector_difference(C& coder, VectorKind kind, MotionVector difference) {
  const int first = kind == VectorKind::kCopy ? 2 : 0;
  if (coder.flag(contexts::kVectorIsZero[static_cast<int>(kind)], difference == MotionVector{})) return {};
  const bool has_x = coder.flag(contexts::kVectorComponent[first], difference.x != 0);
  const bool has_y = !has_x || coder.flag(contexts::kVectorComponent[first + 1], difference.y != 0);
  const auto component = [&](int contexts_index, int value) {
    const contexts::Group group = contexts::kVectorMagnitude.part(first + contexts_index, 8);
    return code_sign(coder, 1 + code_golomb(coder, group, 0, std::abs(value) - 1), value);
  };
  const int x = has_x ? component(0, difference.x) : 0;
  const int y = has_y ? component(kind == VectorKind::kCopy || std::abs(x) > 3 ? 1 : 0, difference.y) : 0;
  return MotionVector::saturated(x, y);
}

/// A zoom and a rotation take two numbers; shear takes two more.
template <Coder C>
Warp code_warp_difference(C& coder, Warp difference) {
  const bool shears =
      coder.flag(contexts::kWarpShears[0], difference.yy != difference.xx || difference.xy != -difference.yx);
  const auto term = [&](int value) {
    return saturate_int16(code_signed_golomb(coder, contexts::kWarpMagnitude, value));
  };
  Warp result;
  result.xx = term(difference.xx);
  result.yx = term(difference.yx);
  result.xy = shears ? term(difference.xy) : saturate_int16(-result.yx);
  result.yy = shears ? term(difference.yy) : result.xx;
  return result;
}

/// Of two references, the one with the lower index comes first.
template <Coder C>
void code_references(C& coder, const Frame& frame, const BlockRect& rect, Motion& motion) {
  const int last = frame.reference_count() - 1;
  const bool bi = frame.allows_bi() && coder.flag(contexts::kBi[size_class(rect)], motion.is_bi());
  const int first =
      code_unary(coder, contexts::kReference.part(bi ? 1 : 0, 5), bi ? last - 1 : last, motion.references[0]);
  motion.references[0] = static_cast<int8_t>(first);
  if (!bi) return;
  const int gap =
      code_unary(coder, contexts::kReference.part(2, 5), last - first - 1, motion.references[1] - first - 1);
  motion.references[1] = static_cast<int8_t>(first + 1 + gap);
  if (frame.uses(Tool::kBiWeights)) {
    const auto index = std::find(kBiWeights.begin(), kBiWeights.end(), motion.weight) - kBiWeights.begin();
    motion.weight = kBiWeights[code_unary(coder, contexts::kBiWeight, kBiWeights.size() - 1, static_cast<int>(index))];
  }
}

template <Coder C>
void code_own_motion(C& coder, const Frame& frame, Block& block) {
  code_references(coder, frame, block.rect(), block.motion);
  code_warp_flag(coder, frame, block);
  for (int h = 0; h < block.motion.hypotheses(); ++h) {
    VectorSyntax& syntax = block.vector_syntax[h];
    if (frame.uses(Tool::kMergeList))
      syntax.predictor = coder.flag(contexts::kVectorPredictor[0], syntax.predictor != 0) ? 1 : 0;
    syntax.difference = code_vector_difference(
        coder,
        block.motion.is_bi() ? (h == 0 ? VectorKind::kFirstOfPair : VectorKind::kSecondOfPair) : VectorKind::kSingle,
        syntax.difference);
    if (block.warped) syntax.warp_difference = code_warp_difference(coder, syntax.warp_difference);
  }
}

template <Coder C>
void code_copy(C& coder, VectorSyntax& syntax) {
  syntax.predictor = code_unary(coder, contexts::kCopyPredictor, kCopyPredictors - 1, syntax.predictor);
  syntax.difference = code_vector_difference(coder, VectorKind::kCopy, syntax.difference);
}

/// The syntax of any block that is not intra.
template <Coder C>
void code_motion(C& coder, const Frame& frame, Block& block) {
  if (block.mode == Mode::kMerge) {
    code_merge(coder, frame, block);
    if (frame.uses(Tool::kNudge) && !block.wedge.present) code_nudge(coder, block);
  } else if (block.mode == Mode::kInter) {
    code_own_motion(coder, frame, block);
  } else {
    code_copy(coder, block.vector_syntax[0]);
  }
}

}  // namespace zoe
