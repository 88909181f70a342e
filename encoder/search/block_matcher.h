#pragma once

#include <cstdlib>
#include <limits>
#include <span>
#include <vector>

#include "common/dsp/kernels.h"
#include "common/motion.h"
#include "common/picture.h"
#include "encoder/search/quarter_sums.h"
#include "encoder/setup/settings.h"

namespace zoe {

/// A vector in whole pixels.
struct Displacement {
  int x = 0;
  int y = 0;

  static Displacement nearest(MotionVector vector) {
    return {round_shift(vector.x, kVectorBits), round_shift(vector.y, kVectorBits)};
  }
  MotionVector vector() const { return MotionVector::saturated(x * kPixel, y * kPixel); }
  Displacement operator+(Displacement other) const { return {x + other.x, y + other.y}; }
  Displacement operator*(int factor) const { return {x * factor, y * factor}; }
  bool operator==(const Displacement&) const = default;
};

inline constexpr std::array<Displacement, 4> kCross{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};

/// Where a search has been, in order, for `zoe lab motion`.
struct SearchTrail {
  std::vector<Displacement> points;
  std::vector<Displacement> centres;  ///< Of its patterns.
};

/// Looks for the whole-pixel displacement at which one block best matches a reference. The cost is the SAD, plus a
/// penalty for each pixel of distance from an expected displacement, which keeps flat areas from wandering.
template <class Pixel>
class BlockMatcher {
 public:
  /// No component goes over `range`. `penalty` is in 8-bit SAD.
  BlockMatcher(const Kernels<Pixel>& kernels, const Picture& source, const Picture& reference, const BlockRect& rect,
               int range, Displacement expected, int penalty)
      : kernels_(kernels),
        block_(source.plane<Pixel>(0).at(rect)),
        reference_(reference.plane<Pixel>(0).at(rect)),
        size_(rect.size()),
        // Beyond these the block is wholly outside the picture, and nothing changes any more.
        lowest_{std::max(-range, -rect.right()), std::max(-range, -rect.bottom())},
        highest_{std::min(range, reference.geometry().width - rect.x),
                 std::min(range, reference.geometry().height - rect.y)},
        expected_(expected),
        penalty_(penalty << kExtraBits<Pixel>) {}

  Displacement best() const { return best_; }
  uint32_t best_cost() const { return best_cost_; }
  int points() const { return points_; }
  void record_in(SearchTrail* trail) { trail_ = trail; }

  void limit_downwards(int furthest) { highest_.y = std::min(highest_.y, furthest); }

  /// Tries the nearest displacement that is in range.
  void consider(Displacement candidate) {
    candidate = in_range(candidate);
    if (candidate == best_ && points_ > 0) return;
    ++points_;
    if (trail_ != nullptr) trail_->points.push_back(candidate);
    keep_if_better(candidate, sad_at(candidate));
  }

  /// Moves a pattern along until its centre is the best.
  void descend(std::span<const Displacement> pattern, int max_steps = std::numeric_limits<int>::max()) {
    Displacement previous = best_;
    for (int step = 0; step < max_steps; ++step) {
      const Displacement centre = next_centre();
      for (const Displacement offset : pattern) {
        if (centre + offset != previous) consider(centre + offset);
      }
      if (best_ == centre) return;
      previous = centre;
    }
  }

  /// Tries every displacement in range, one by one.
  void consider_each();
  /// Finds as good a one for a search block, but passes over what its quarters' sums rule out. `sums` points to the
  /// block's own position. A `hint` near the best displacement saves time.
  void search_fully(PlaneView<const uint16_t> sums, Displacement hint);
  void search_three_step(int range);
  void search_diamond();
  void search_hexagon();

 private:
  Displacement next_centre() {
    if (trail_ != nullptr) trail_->centres.push_back(best_);
    return best_;
  }
  Displacement in_range(Displacement candidate) const {
    return {std::clamp(candidate.x, lowest_.x, highest_.x), std::clamp(candidate.y, lowest_.y, highest_.y)};
  }
  uint32_t sad_at(Displacement candidate) const {
    return kernels_.distortion.sad(block_, reference_.at(candidate.x, candidate.y), size_);
  }
  /// Tries the displacements to the right of `first` whose bits are set.
  void consider_survivors(Displacement first, uint32_t mask);

  uint32_t penalty_at(Displacement candidate) const {
    // Far from the expected displacement, one pixel more costs next to nothing to code.
    constexpr int kMaxDistance = 16;
    return penalty_ * std::min(std::abs(candidate.x - expected_.x) + std::abs(candidate.y - expected_.y), kMaxDistance);
  }

  void keep_if_better(Displacement candidate, uint32_t sad) {
    const uint32_t cost = sad + penalty_at(candidate);
    if (cost >= best_cost_) return;
    best_cost_ = cost;
    best_ = candidate;
  }

  const Kernels<Pixel>& kernels_;
  PlaneView<const Pixel> block_;
  PlaneView<const Pixel> reference_;
  Size size_;
  Displacement lowest_;
  Displacement highest_;
  Displacement expected_;
  int penalty_;
  Displacement best_;
  uint32_t best_cost_ = std::numeric_limits<uint32_t>::max();
  int points_ = 0;
  SearchTrail* trail_ = nullptr;
};

}  // namespace zoe
