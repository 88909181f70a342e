#include "common/predict/motion_derivation.h"

#include "common/predict/block_copy.h"
#include "common/predict/motion_candidates.h"
#include "common/predict/warp_candidates.h"

namespace zoe {
namespace {

void derive_merged_motion(const Frame& frame, Block& block) {
  const int index = block.merge_index;
  if (block.warped) {
    const WarpedMotion candidate = warp_candidates(frame, block.node, index + 1)[index];
    block.motion = candidate.motion;
    block.warps = candidate.warps;
    return;
  }
  const MergeList list = merge_candidates(frame, block.node, std::max<int>(index, block.wedge.merge_index) + 1);
  block.motion = list[index];
  if (block.wedge.present) block.wedge.motion = list[block.wedge.merge_index];
}

void derive_own_motion(const Frame& frame, Block& block, int hypothesis) {
  const VectorSyntax& syntax = block.vector_syntax[hypothesis];
  const int reference = block.motion.references[hypothesis];
  MotionVector predicted;
  if (block.warped) {
    const WarpPredictor predictor =
        warp_towards(frame, warp_candidates(frame, block.node, syntax.predictor + 1)[syntax.predictor], reference);
    predicted = predictor.vector;
    block.warps[hypothesis] = add_warp_difference(predictor.warp, syntax.warp_difference, block.rect());
  } else {
    predicted = vector_predictors(frame, block.node, reference)[syntax.predictor];
  }
  const int unit = 1 << frame.sequence().vector_shift;
  block.motion.vectors[hypothesis] =
      MotionVector::saturated(predicted.x + syntax.difference.x * unit, predicted.y + syntax.difference.y * unit);
}

}  // namespace

Warp add_warp_difference(const Warp& predicted, const Warp& difference, const BlockRect& rect) {
  const auto add = [step = warp_step(rect)](int base, int steps) { return saturate_int16(base + steps * step); };
  return {add(predicted.xx, difference.xx), add(predicted.xy, difference.xy), add(predicted.yx, difference.yx),
          add(predicted.yy, difference.yy)};
}

void derive_motion(const Frame& frame, Block& block) {
  if (block.mode == Mode::kCopy) {
    block.motion.vectors[0] =
        copy_predictors(frame, block.node)[block.vector_syntax[0].predictor] + block.vector_syntax[0].difference;
    return;
  }
  if (block.mode == Mode::kMerge) {
    derive_merged_motion(frame, block);
    block.motion = block.motion.moved(block.nudge * kNudgeUnit);
    return;
  }
  for (int h = 0; h < block.motion.hypotheses(); ++h) derive_own_motion(frame, block, h);
}

}  // namespace zoe
