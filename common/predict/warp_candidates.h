#pragma once

#include "common/frame.h"

namespace zoe {

using WarpList = StaticVector<WarpedMotion, kWarpCandidates>;

/// At least the first `count` candidates for affine motion: the models of warped neighbours, a model fitted to the
/// vectors around the block, and that of a reference frame.
WarpList warp_candidates(const Frame& frame, const Node& node, int count = kWarpCandidates);

struct WarpPredictor {
  MotionVector vector;  ///< Rounded to coded units.
  Warp warp;
};

WarpPredictor warp_towards(const Frame& frame, const WarpedMotion& candidate, int reference);

/// A warp is coded in steps that move one side of the block by 1/8 pixel against the other.
inline int warp_step(const BlockRect& rect) { return (kPixel / 8 << Warp::kBits) / std::max(rect.width, rect.height); }

}  // namespace zoe
