#pragma once

#include <memory>
#include <span>
#include <vector>

#include "encoder/lookahead/frame_analysis.h"

namespace zoe {

/// For each block, how many times an error in it counts: once in its own frame, and again in each that inherits it.
using ImportanceMap = BlockMap<float>;

/// Without the lookahead's measurements, a frame's place in the structure has to tell how much leans on it.
float assumed_importance(const FrameHeader& header);

/// `frames` are in coding order. `qp` is that of an unimportant block.
std::vector<ImportanceMap> propagate_importance(const Geometry& geometry,
                                                std::span<const std::shared_ptr<const FrameAnalysis>> frames,
                                                double qp);

/// About what a frame will take if its unimportant blocks get `qp`. `importance` may be empty.
double estimate_bits(const FrameAnalysis& analysis, const ImportanceMap& importance, double qp);

}  // namespace zoe
