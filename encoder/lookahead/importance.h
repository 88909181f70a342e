#pragma once

#include <memory>
#include <span>
#include <vector>

#include "encoder/lookahead/frame_analysis.h"

namespace zoe {

/// For each block, how many times an error in it counts: once in its own frame, and again in each that inherits it.
using ImportanceMap = BlockMap<float>;

/// `frames` are in coding order; the maps are for the first `wanted` of them. `qp` is that of an unimportant block.
std::vector<ImportanceMap> propagate_importance(const Geometry& geometry, std::span<const std::shared_ptr<const FrameAnalysis>> frames,
                                                size_t wanted, double qp);

}  // namespace zoe
