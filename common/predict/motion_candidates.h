#pragma once

#include <optional>

#include "common/frame.h"

namespace zoe {

using MergeList = StaticVector<Motion, kMergeCandidates>;
using VectorPredictors = std::array<MotionVector, kVectorPredictors>;

/// The samples whose cells are asked first: above, left, above right, below left and above left of a block.
std::array<Point, 5> adjacent_points(const BlockRect& rect);

/// Points further out, which often lie in the object that a block belongs to when its neighbours do not.
std::array<Point, 8> distant_points(const BlockRect& rect);

/// Which of a motion's hypotheses best tells the motion towards a reference.
int closest_hypothesis(const Frame& frame, const Motion& motion, int reference);

/// The vector towards a reference if the motion went on at the same speed.
MotionVector vector_towards(const Frame& frame, const Motion& motion, int reference);

/// The motion that passes through a block, going by a reference frame's own motion.
std::optional<WarpedMotion> temporal_motion(const Frame& frame, const BlockRect& rect);

/// At least the first `count` merge candidates.
MergeList merge_candidates(const Frame& frame, const Node& node, int count = kMergeCandidates);

/// Rounded to coded units.
VectorPredictors vector_predictors(const Frame& frame, const Node& node, int reference);

}  // namespace zoe
