#include "common/predict/warp_candidates.h"

#include <cstdlib>

#include "common/predict/motion_candidates.h"

namespace zoe {
namespace {

/// From a block's centre to the centre of the cell that holds a point.
Point cell_offset(const BlockRect& rect, Point point) {
  constexpr int kHalfCell = kMinBlockSize / 2;
  return {(point.x & -kMinBlockSize) + kHalfCell - rect.x - rect.width / 2,
          (point.y & -kMinBlockSize) + kHalfCell - rect.y - rect.height / 2};
}

WarpedMotion extended_from(const CellGrid& cells, Point point, const BlockRect& rect) {
  WarpedMotion result{cells.at(point.x, point.y).motion, cells.warps_at(point.x, point.y)};
  const Point offset = cell_offset(rect, point);
  for (int h = 0; h < result.motion.hypotheses(); ++h) {
    result.motion.vectors[h] = result.warps[h].at(result.motion.vectors[h], -offset.x, -offset.y);
  }
  return result;
}

/// A least-squares plane through vectors.
class PlaneFit {
 public:
  /// `offset` is a multiple of 4.
  void add(Point offset, MotionVector vector) {
    const int x = offset.x / kUnit;
    const int y = offset.y / kUnit;
    ++count_;
    x_ += x;
    y_ += y;
    xx_ += x * x;
    xy_ += x * y;
    yy_ += y * y;
    horizontal_.add(x, y, vector.x);
    vertical_.add(x, y, vector.y);
  }

  /// The vector at offset zero, and the slopes. There must be a sample.
  WarpPredictor solve() const {
    const auto [x, xx, xy] = solve(horizontal_);
    const auto [y, yx, yy] = solve(vertical_);
    return {{x, y}, {xx, xy, yx, yy}};
  }

 private:
  static constexpr int kUnit = 4;

  struct Component {
    int64_t sum = 0;
    int64_t by_x = 0;
    int64_t by_y = 0;

    void add(int x, int y, int value) {
      sum += value;
      by_x += x * value;
      by_y += y * value;
    }
  };

  std::array<int16_t, 3> solve(const Component& component) const {
    const int64_t damping = count_ * count_;
    const int64_t xx = count_ * xx_ - x_ * x_ + damping;
    const int64_t yy = count_ * yy_ - y_ * y_ + damping;
    const int64_t xy = count_ * xy_ - x_ * y_;
    const int64_t xv = count_ * component.by_x - x_ * component.sum;
    const int64_t yv = count_ * component.by_y - y_ * component.sum;
    constexpr int kScale = (1 << Warp::kBits) / kUnit;
    const auto slope = [&](int64_t numerator) {
      return static_cast<int16_t>(std::clamp<int64_t>(numerator * kScale / (xx * yy - xy * xy), -32768, 32767));
    };
    const int16_t across = slope(yy * xv - xy * yv);
    const int16_t down = slope(xx * yv - xy * xv);
    const auto centre = static_cast<int>((component.sum * kScale - across * x_ - down * y_) / count_);
    return {saturate_int16(round_symmetric(centre, log2_of(kScale))), across, down};
  }

  int64_t count_ = 0;
  int64_t x_ = 0;
  int64_t y_ = 0;
  int64_t xx_ = 0;
  int64_t xy_ = 0;
  int64_t yy_ = 0;
  Component horizontal_;
  Component vertical_;
};

/// Fits each hypothesis of `base` to the vectors in two bands of cells around the block.
WarpedMotion fitted(const Frame& frame, const Node& node, const Motion& base) {
  const BlockRect& rect = node.rect;
  // Vectors further than this from the base are taken to belong to another object.
  const int tolerance = kPixel + std::max(rect.width, rect.height);
  std::array<PlaneFit, 2> fits;
  std::array<bool, 2> sampled{};
  const auto sample = [&](Point point) {
    if (!node.can_see(point.x, point.y)) return;
    const Motion& motion = frame.cells().at(point.x, point.y).motion;
    for (int h = 0; h < base.hypotheses() && motion.exists(); ++h) {
      const MotionVector difference = vector_towards(frame, motion, base.references[h]) - base.vectors[h];
      if (std::abs(difference.x) > tolerance || std::abs(difference.y) > tolerance) continue;
      fits[h].add(cell_offset(rect, point), difference);
      sampled[h] = true;
    }
  };
  const int step_x = std::max(rect.width / 4, kMinBlockSize);
  const int step_y = std::max(rect.height / 4, kMinBlockSize);
  for (const int depth : {1, 17}) {
    for (int x = rect.x - step_x; x <= rect.right() + step_x; x += step_x) sample({x, rect.y - depth});
    for (int y = rect.y; y <= rect.bottom() + step_y; y += step_y) sample({rect.x - depth, y});
  }
  WarpedMotion result{base};
  for (int h = 0; h < base.hypotheses(); ++h) {
    if (!sampled[h]) continue;
    const WarpPredictor plane = fits[h].solve();
    result.motion.vectors[h] = base.vectors[h] + plane.vector;
    result.warps[h] = plane.warp;
  }
  return result;
}

}  // namespace

WarpList warp_candidates(const Frame& frame, const Node& node, int count) {
  WarpList list;
  for (const Point point : adjacent_points(node.rect)) {
    if (!node.can_see(point.x, point.y) || !frame.cells().at(point.x, point.y).warped) continue;
    // Two cells of one block give one model, though rounding may set their vectors apart.
    const WarpedMotion candidate = extended_from(frame.cells(), point, node.rect);
    if (list.empty() || list[0].warps != candidate.warps) list.push_back(candidate);
    if (list.size() == std::min(count, 2)) break;
  }
  if (list.size() == count) return list;
  const Motion base = merge_candidates(frame, node, 1)[0];
  list.push_back(fitted(frame, node, base));
  if (list.size() == count) return list;
  if (const auto temporal = temporal_motion(frame, node.rect); temporal && temporal->warps != Warps{})
    list.push_back(*temporal);
  while (list.size() < count) list.push_back({base});
  return list;
}

WarpPredictor warp_towards(const Frame& frame, const WarpedMotion& candidate, int reference) {
  const int h = closest_hypothesis(frame, candidate.motion, reference);
  const TimeScale scale(frame.distance(reference), frame.distance(candidate.motion.references[h]));
  return {scale(candidate.motion.vectors[h]).rounded(frame.sequence().vector_shift), candidate.warps[h].scaled(scale)};
}

}  // namespace zoe
