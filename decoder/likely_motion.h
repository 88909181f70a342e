#pragma once

#include <optional>
#include <vector>

#include "common/frame.h"

/// What the cells of one frame suggest about the motion in another. All vectors point to that frame's reference 0.
namespace zoe {

using MotionVectors = std::vector<MotionVector>;

int distance_between(MotionVector a, MotionVector b);

/// The first with the least cost, which is asked for once for each; zero if there is none.
template <class Cost>
MotionVector cheapest(const MotionVectors& vectors, Cost cost_of) {
  MotionVector best;
  int64_t least = INT64_MAX;
  for (const MotionVector vector : vectors) {
    const int64_t cost = cost_of(vector);
    if (cost >= least) continue;
    best = vector;
    least = cost;
  }
  return best;
}

/// The one that is nearest to all the others (the vector median); zero if there is none.
MotionVector most_central(const MotionVectors& vectors);

/// What the motion at a point of `source` amounts to in `frame`, if it keeps its speed. Nothing for an intra block.
std::optional<MotionVector> carried_motion(const Frame& frame, const StoredFrame& source, Point point);

/// Appends that of a point and of eight around it.
void add_motion_around(const Frame& frame, const StoredFrame& source, Point point, MotionVectors& vectors);

}  // namespace zoe
