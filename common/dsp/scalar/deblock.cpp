#include <array>
#include <cstdlib>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

/// The samples on one side of an edge along one line across it; 0 is the nearest.
template <class Pixel>
struct Side {
  Pixel* nearest;
  ptrdiff_t step;

  int operator[](int distance) const { return nearest[distance * step]; }
  int curvature(int from) const { return std::abs((*this)[from] - 2 * (*this)[from + 1] + (*this)[from + 2]); }
  void move(int distance, int change, int limit) const {
    nearest[distance * step] = clip_pixel<Pixel>((*this)[distance] + std::clamp(change, -limit, limit));
  }
};

template <class Pixel>
struct Line {
  Side<Pixel> p;
  Side<Pixel> q;

  int curvature(int from) const { return p.curvature(from) + q.curvature(from); }
  int rise(int from, int to) const { return std::abs(p[from] - p[to]) + std::abs(q[from] - q[to]); }

  bool is_smooth(const EdgeSegment& segment) const {
    return 2 * curvature(0) < segment.flatness >> 2 && rise(0, 3) < segment.flatness >> 3 &&
           std::abs(p[0] - q[0]) < (5 * segment.max_change + 1) >> 1;
  }
  bool is_widely_smooth(const EdgeSegment& segment) const {
    return curvature(0) + curvature(3) < segment.flatness >> 3 && rise(0, 3) + rise(3, 7) < (3 * segment.flatness) >> 4;
  }
};

/// Pulls 7 samples on each side towards a ramp from the far samples to the mean at the edge.
template <class Pixel>
void filter_wide(Line<Pixel> line, int max_change) {
  int sum = line.p[0] + line.q[0];
  for (int i = 0; i < 7; ++i) sum += line.p[i] + line.q[i];
  const int middle = round_shift(sum, 4);
  for (const Side<Pixel>& side : {line.p, line.q}) {
    const int far = round_shift(side[6] + side[7], 1);
    for (int i = 0; i < 7; ++i) {
      const int target = far + round_shift((middle - far) * (59 - 9 * i), 6);
      side.move(i, target - side[i], (max_change * std::max(6 - i, 1)) >> 1);
    }
  }
}

template <class Pixel>
void filter_strong(Line<Pixel> line, int max_change) {
  const auto targets = [](Side<Pixel> near, Side<Pixel> other) {
    const int inner = near[1] + near[0] + other[0];
    return std::array{round_shift(near[2] + 2 * inner + other[1], 3), round_shift(near[2] + inner, 2),
                      round_shift(2 * near[3] + 3 * near[2] + inner, 3)};
  };
  const std::array p = targets(line.p, line.q);
  const std::array q = targets(line.q, line.p);
  for (int i = 0; i < 3; ++i) {
    line.p.move(i, p[i] - line.p[i], (3 - i) * max_change);
    line.q.move(i, q[i] - line.q[i], (3 - i) * max_change);
  }
}

template <class Pixel>
void filter_weak(Line<Pixel> line, int max_change, bool p_is_flat, bool q_is_flat) {
  const int step = round_shift(9 * (line.q[0] - line.p[0]) - 3 * (line.q[1] - line.p[1]), 4);
  if (std::abs(step) >= 10 * max_change) return;
  const auto soften = [max_change](Side<Pixel> side, int change, bool is_flat) {
    if (is_flat) side.move(1, (round_shift(side[2] + side[0], 1) - side[1] + change) >> 1, max_change >> 1);
    side.move(0, change, max_change);
  };
  const int change = std::clamp(step, -max_change, max_change);
  soften(line.p, change, p_is_flat);
  soften(line.q, -change, q_is_flat);
}

/// The first and last line decide for all four.
template <class Pixel>
void filter_segment(Pixel* after, ptrdiff_t across, ptrdiff_t along, const EdgeSegment& segment) {
  const auto line = [&](int i) {
    return Line<Pixel>{{after + i * along - across, -across}, {after + i * along, across}};
  };
  const Line<Pixel> first = line(0);
  const Line<Pixel> last = line(kSegmentLength - 1);
  if (segment.max_change == 0 || first.curvature(0) + last.curvature(0) >= segment.flatness) return;
  const bool strong = first.is_smooth(segment) && last.is_smooth(segment);
  const bool wide = strong && segment.wide != 0 && first.is_widely_smooth(segment) && last.is_widely_smooth(segment);
  const int side_flatness = (3 * segment.flatness) >> 4;
  const bool p_is_flat = first.p.curvature(0) + last.p.curvature(0) < side_flatness;
  const bool q_is_flat = first.q.curvature(0) + last.q.curvature(0) < side_flatness;
  for (int i = 0; i < kSegmentLength; ++i) {
    if (wide) {
      filter_wide(line(i), segment.max_change);
    } else if (strong) {
      filter_strong(line(i), segment.max_change);
    } else {
      filter_weak(line(i), segment.max_change, p_is_flat, q_is_flat);
    }
  }
}

template <bool Vertical, class Pixel>
void filter_edge(PlaneView<Pixel> after, const EdgeSegments& segments) {
  assert(accepts::edge(segments));
  const ptrdiff_t across = Vertical ? 1 : after.stride;
  const ptrdiff_t along = Vertical ? after.stride : 1;
  for (int i = 0; i < static_cast<int>(segments.size()); ++i) {
    filter_segment(after.data + i * kSegmentLength * along, across, along, segments[i]);
  }
}

}  // namespace

template <class Pixel>
void install(DeblockKernels<Pixel>& kernels) {
  kernels = {.vertical_edge = filter_edge<true, Pixel>, .horizontal_edge = filter_edge<false, Pixel>};
}

template void install(DeblockKernels<uint8_t>&);
template void install(DeblockKernels<uint16_t>&);

}  // namespace zoe::scalar
