#include "decoder/likely_motion.h"

#include <algorithm>
#include <cstdlib>

namespace zoe {

int distance_between(MotionVector a, MotionVector b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

MotionVector most_central(const MotionVectors& vectors) {
  const auto spread_around = [&](MotionVector vector) {
    int sum = 0;
    for (const MotionVector other : vectors) sum += distance_between(vector, other);
    return sum;
  };
  return cheapest(vectors, spread_around);
}

std::optional<MotionVector> carried_motion(const Frame& frame, const StoredFrame& source, Point point) {
  const Size size = frame.tree().size();
  const Motion& motion =
      source.cells->at(std::clamp(point.x, 0, size.width - 1), std::clamp(point.y, 0, size.height - 1)).motion;
  if (!motion.exists()) return std::nullopt;
  const int first = source.distances[motion.references[0]];
  const int second = motion.is_bi() ? source.distances[motion.references[1]] : first;
  if (first * second > 0) return TimeScale(frame.distance(0), first)(motion.vectors[0]);
  return TimeScale(frame.distance(0), first - second)(motion.vectors[0] - motion.vectors[1]);
}

void add_motion_around(const Frame& frame, const StoredFrame& source, Point point, MotionVectors& vectors) {
  constexpr int kSpacing = 16;
  for (const int dy : {0, -kSpacing, kSpacing}) {
    for (const int dx : {0, -kSpacing, kSpacing}) {
      if (const auto vector = carried_motion(frame, source, {point.x + dx, point.y + dy})) vectors.push_back(*vector);
    }
  }
}

}  // namespace zoe
