#pragma once

#include <memory>
#include <span>
#include <vector>

#include "encoder/lookahead/frame_analysis.h"

/// Importance, known elsewhere as MB-tree or the temporal dependency model (TPL).
namespace zoe {

/// For each block, how many times an error in it counts: once in its own frame, and again in each that inherits it.
using ImportanceMap = BlockMap<float>;

/// Without the lookahead's measurements, a frame's place in the structure has to tell how much leans on it.
float assumed_importance(const FrameHeader& header);

/// The share of its reference's error that a block keeps. A residual well below the quantiser's step is not coded, and
/// all of the error stays; a large one is coded, and replaces the error with its own.
float inherited_share(const BlockCosts& costs, float step, float importance, float noisiness);

/// `frames` are in coding order. `qp` is that of an unimportant block.
std::vector<ImportanceMap> propagate_importance(const Geometry& geometry, std::span<const FrameAnalysis* const> frames,
                                                double qp);

}  // namespace zoe
