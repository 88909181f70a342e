#include "common/predict/motion_candidates.h"

#include <cstdlib>

namespace zoe {
namespace {

const Motion* motion_at(const Frame& frame, const Node& node, Point point) {
  if (!node.can_see(point.x, point.y)) return nullptr;
  const Motion& motion = frame.cells().at(point.x, point.y).motion;
  return motion.exists() ? &motion : nullptr;
}

bool looks_both_ways(const Frame& frame) { return frame.allows_bi() && frame.distance(1) > 0; }

/// Candidates keep all their precision, unless the stream is held to half or whole pixels.
MotionVector fit_precision(const Frame& frame, MotionVector vector) {
  return frame.sequence().vector_shift > 2 ? vector.rounded(frame.sequence().vector_shift) : vector;
}

/// The same motion, from the nearest reference on each side.
Motion through_nearest(const Frame& frame, const Motion& motion) {
  const MotionVector first = fit_precision(frame, vector_towards(frame, motion, 0));
  if (!frame.allows_bi()) return Motion::single(0, first);
  return Motion::pair(0, first, 1, fit_precision(frame, vector_towards(frame, motion, 1)));
}

Motion mean_of(const Frame& frame, const Motion& first, const Motion& second) {
  Motion mean = first;
  mean.weight = kEqualWeight;
  for (int h = 0; h < first.hypotheses(); ++h) {
    const MotionVector other = vector_towards(frame, second, first.references[h]);
    mean.vectors[h] = fit_precision(
        frame, MotionVector::saturated((first.vectors[h].x + other.x) / 2, (first.vectors[h].y + other.y) / 2));
  }
  return mean;
}

}  // namespace

std::array<Point, 5> adjacent_points(const BlockRect& rect) {
  return {{{rect.right() - 1, rect.y - 1},
           {rect.x - 1, rect.bottom() - 1},
           {rect.right(), rect.y - 1},
           {rect.x - 1, rect.bottom()},
           {rect.x - 1, rect.y - 1}}};
}

std::array<Point, 8> distant_points(const BlockRect& rect) {
  const Point centre{rect.x + rect.width / 2, rect.y + rect.height / 2};
  const int near_x = rect.x - rect.width - 1;
  const int near_y = rect.y - rect.height - 1;
  return {{{rect.x, rect.y - 1},
           {rect.x - 1, rect.y},
           {near_x, centre.y},
           {centre.x, near_y},
           {rect.right() + rect.width, rect.y - 1},
           {near_x, near_y},
           {near_x - 2 * rect.width, centre.y},
           {centre.x, near_y - 2 * rect.height}}};
}

int closest_hypothesis(const Frame& frame, const Motion& motion, int reference) {
  const auto gap = [&](int h) { return std::abs(frame.distance(motion.references[h]) - frame.distance(reference)); };
  return motion.is_bi() && gap(1) < gap(0) ? 1 : 0;
}

MotionVector vector_towards(const Frame& frame, const Motion& motion, int reference) {
  const int h = closest_hypothesis(frame, motion, reference);
  if (motion.references[h] == reference) return motion.vectors[h];
  return TimeScale(frame.distance(reference), frame.distance(motion.references[h]))(motion.vectors[h]);
}

std::optional<WarpedMotion> temporal_motion(const Frame& frame, const BlockRect& rect) {
  if (!frame.uses(Tool::kTemporalMotion)) return std::nullopt;
  // The deeper of the two nearest references was predicted from the other, so its motion runs through this frame.
  const bool has_future = frame.reference_count() > 1 && frame.distance(1) > 0;
  const auto depth = [&](int index) {
    const FrameHeader& header = frame.reference(index).header;
    return header.type == FrameType::kI ? -1 : header.level;
  };
  const int index = has_future && depth(1) >= depth(0) ? 1 : 0;
  const StoredFrame& other = frame.reference(index);
  const auto hypothesis_of = [&](const Motion& motion) {
    return motion.is_bi() && index == 0 && other.distances[motion.references[1]] > 0 ? 1 : 0;
  };

  const Size size = frame.tree().size();
  Point point{rect.x + rect.width / 2, rect.y + rect.height / 2};
  const Cell* cell = &other.cells->at(point.x, point.y);
  if (!cell->motion.exists()) return std::nullopt;
  // Look again where that motion takes the block.
  int h = hypothesis_of(cell->motion);
  const MotionVector shift =
      TimeScale(frame.distance(index), other.distances[cell->motion.references[h]])(cell->motion.vectors[h]);
  const Point moved{std::clamp(point.x + (shift.x >> kVectorBits), 0, size.width - 1),
                    std::clamp(point.y + (shift.y >> kVectorBits), 0, size.height - 1)};
  if (other.cells->at(moved.x, moved.y).motion.exists()) {
    point = moved;
    cell = &other.cells->at(point.x, point.y);
    h = hypothesis_of(cell->motion);
  }

  WarpedMotion result;
  for (int reference = 0; reference < (looks_both_ways(frame) ? 2 : 1); ++reference) {
    const TimeScale scale(frame.distance(reference), other.distances[cell->motion.references[h]]);
    result.motion.references[reference] = static_cast<int8_t>(reference);
    result.motion.vectors[reference] = fit_precision(frame, scale(cell->motion.vectors[h]));
    if (cell->warped) result.warps[reference] = other.cells->warps_at(point.x, point.y)[h].scaled(scale);
  }
  return result;
}

MergeList merge_candidates(const Frame& frame, const Node& node, int count) {
  MergeList list;
  const auto add = [&](const Motion& motion) { return list.add_unique(motion) && list.size() == count; };
  for (const Point point : adjacent_points(node.rect)) {
    if (const Motion* motion = motion_at(frame, node, point); motion != nullptr && list.size() < 4 && add(*motion))
      return list;
  }
  if (const auto temporal = temporal_motion(frame, node.rect); temporal && add(temporal->motion)) return list;
  if (list.size() > 1 && add(mean_of(frame, list[0], list[1]))) return list;
  if (!list.empty() && add(through_nearest(frame, list[0]))) return list;
  for (const Point point : distant_points(node.rect)) {
    if (const Motion* motion = motion_at(frame, node, point);
        motion != nullptr && list.size() < kMergeCandidates - 1 && add(*motion))
      return list;
  }
  if (looks_both_ways(frame)) add(Motion::pair(0, {}, 1, {}));
  for (int reference = 0; reference < frame.reference_count(); ++reference) add(Motion::single(reference, {}));
  while (list.size() < count) list.push_back(list[0]);
  return list;
}

VectorPredictors vector_predictors(const Frame& frame, const Node& node, int reference) {
  StaticVector<MotionVector, kVectorPredictors> list;
  const auto add = [&](const Motion& motion) {
    list.add_unique(vector_towards(frame, motion, reference).rounded(frame.sequence().vector_shift));
  };
  for (const bool same_reference : {true, false}) {
    for (const Point point : adjacent_points(node.rect)) {
      const Motion* motion = motion_at(frame, node, point);
      if (motion == nullptr ||
          (motion->references[0] == reference || motion->references[1] == reference) != same_reference)
        continue;
      add(*motion);
      if (list.full()) return {list[0], list[1]};
    }
  }
  if (const auto temporal = temporal_motion(frame, node.rect)) add(temporal->motion);
  while (!list.full()) list.push_back({});
  return {list[0], list[1]};
}

}  // namespace zoe
