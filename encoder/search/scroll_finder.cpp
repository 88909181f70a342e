#include "encoder/search/scroll_finder.h"

#include <algorithm>
#include <optional>

#include "common/block_tree.h"

namespace zoe {
namespace {

/// A word or two, which seldom occur twice in one column.
constexpr Size kProbe{64, 16};
constexpr int kProbeGrid = 11;
/// Visits all of the grid in a scattered order, since it has no factor in common with the number of places.
constexpr int kProbeStride = 47;
/// What has newly come into view is found nowhere, and must not take for ever.
constexpr int kMaxScans = 12;
constexpr int kLeastVotes = 2;

/// One piece of the picture, and how well the reference matches it.
template <class Pixel>
class Probe {
 public:
  Probe(const Kernels<Pixel>& kernels, const Picture& picture, const Picture& reference, Point corner)
      : kernels_(kernels),
        corner_(corner),
        room_{picture.geometry().width - kProbe.width, picture.geometry().height - kProbe.height},
        block_(picture.plane<Pixel>(0).at(corner.x, corner.y)),
        reference_(reference.plane<Pixel>(0).at(corner.x, corner.y)),
        tolerance_(std::min(sad(block_.at(1, 0)), sad(block_.at(0, 1))) / 2) {}

  /// Without detail both ways, it would match in many places.
  bool has_detail() const { return tolerance_ > (uint32_t{2} << kExtraBits<Pixel>)*kProbe.area(); }
  bool matches(Displacement displacement) const { return mismatch(displacement) < tolerance_; }

  /// Tries every whole step in a direction and against it. Of equal matches, the nearest wins.
  std::optional<Displacement> scan(Displacement direction, int range) const {
    std::optional<Displacement> best;
    uint32_t least = tolerance_;
    for (int steps = 1; steps <= std::min(range, std::max(room_.width, room_.height)) && least > 0; ++steps) {
      for (const Displacement candidate : {direction * steps, direction * -steps}) {
        if (const uint32_t cost = mismatch(candidate); cost < least) {
          least = cost;
          best = candidate;
        }
      }
    }
    return best;
  }

 private:
  uint32_t sad(PlaneView<const Pixel> other) const { return kernels_.distortion.sad(block_, other, kProbe); }

  uint32_t mismatch(Displacement displacement) const {
    const int x = corner_.x + displacement.x;
    const int y = corner_.y + displacement.y;
    const bool is_inside = x >= 0 && y >= 0 && x <= room_.width && y <= room_.height;
    return is_inside ? sad(reference_.at(displacement.x, displacement.y)) : std::numeric_limits<uint32_t>::max();
  }

  const Kernels<Pixel>& kernels_;
  Point corner_;
  Size room_;
  PlaneView<const Pixel> block_;
  PlaneView<const Pixel> reference_;
  uint32_t tolerance_;  ///< Half of what a slip of one pixel would cost.
};

struct Candidate {
  Displacement displacement;
  int votes = 1;
};
using Candidates = StaticVector<Candidate, kMaxScans>;

template <class Pixel>
Candidates poll_probes(const Kernels<Pixel>& kernels, const Picture& picture, const Picture& reference, int range) {
  const Geometry& geometry = picture.geometry();
  Candidates candidates;
  int scans = 0;
  for (int turn = 0; turn < kProbeGrid * kProbeGrid; ++turn) {
    const int place = turn * kProbeStride % (kProbeGrid * kProbeGrid);
    const Probe<Pixel> probe(kernels, picture, reference,
                             {(geometry.width - kProbe.width) * (place % kProbeGrid) / (kProbeGrid - 1),
                              (geometry.height - kProbe.height) * (place / kProbeGrid) / (kProbeGrid - 1)});
    if (!probe.has_detail() || probe.matches({})) continue;
    bool is_explained = false;
    for (Candidate& candidate : candidates) {
      if (!probe.matches(candidate.displacement)) continue;
      ++candidate.votes;
      is_explained = true;
    }
    if (is_explained || ++scans > kMaxScans) continue;
    std::optional<Displacement> found = probe.scan({0, 1}, range);
    if (!found) found = probe.scan({1, 0}, range);
    if (found) candidates.push_back({*found});
  }
  return candidates;
}

}  // namespace

Scrolls find_scrolls(const Picture& picture, const Picture& reference, int range, CpuLevel cpu) {
  const Geometry& geometry = picture.geometry();
  if (geometry.width < kProbe.width || geometry.height < kProbe.height) return {};
  Candidates candidates = with_pixel_type(
      geometry, [&]<class Pixel>(Pixel) { return poll_probes(kernels_for<Pixel>(cpu), picture, reference, range); });
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.votes > b.votes; });
  Scrolls scrolls;
  for (const Candidate& candidate : candidates) {
    if (candidate.votes >= kLeastVotes && scrolls.size() < kMaxScrolls) scrolls.push_back(candidate.displacement);
  }
  return scrolls;
}

}  // namespace zoe
