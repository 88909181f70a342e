#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

/// A lane for each line that crosses the edge: all 16, or half of them at a time.
constexpr int kLines = kUpTo16Lanes;
using Lines = Words<kLines>;

/// Copies one of each segment's four lanes to the others.
template <int Lane>
Lines from_lane(Lines lines) {
  return shuffle(lines, [](int i) { return i / kSegmentLength * kSegmentLength + Lane; });
}

// The first and last line of a segment decide for all four.
Lines sum_of_ends(Lines lines) { return from_lane<0>(lines) + from_lane<kSegmentLength - 1>(lines); }
Lines at_both_ends(Lines mask) { return from_lane<0>(mask) & from_lane<kSegmentLength - 1>(mask); }

Lines limit(Lines change, Lines bound) { return clamp(change, -bound, bound); }

/// The samples on one side of the edge; 0 is the nearest.
using Side = std::array<Lines, 8>;

Lines curvature(const Side& side, int from) { return abs(side[from] - 2 * side[from + 1] + side[from + 2]); }
Lines rise(const Side& side, int from, int to) { return distance(side[from], side[to]); }

/// Reads and writes 8 samples of each line, from `first` samples after the edge.
template <bool Vertical, class Pixel>
struct Edge {
  static constexpr int kParts = kLines / 8;

  PlaneView<Pixel> after;

  std::array<Lines, 8> read(int first) const {
    if constexpr (Vertical) {
      return transpose<3>(array_of<8>([&](int y) { return Tile<8, kParts>::read(every_eighth_line(first, y)); }));
    } else {
      return array_of<8>([&](int i) { return Tile<kLines, 1>::read(after.at(0, first + i)); });
    }
  }

  /// Only samples(From) to samples(To - 1) have changed.
  template <int From, int To, class Samples>
  void write(int first, Samples samples) const {
    if constexpr (!Vertical) {
      unroll<To - From>([&](int i) { Tile<kLines, 1>::write(after.at(0, first + From + i), samples(From + i)); });
    } else if constexpr (sizeof(Pixel) == 2) {
      const auto lines = transpose<3>(array_of<8>(samples));
      unroll<8>([&](int y) { Tile<8, kParts>::write(every_eighth_line(first, y), lines[y]); });
    } else {
      const auto lines = transpose<3>(array_of<4>([&](int i) { return pack(samples(2 * i), samples(2 * i + 1)); }));
      unroll<4>([&](int i) {
        unroll<kParts>([&]<int Part>(Constant<Part>) {
          store_rows<8, 2>(after.at(first, 2 * i + 8 * Part), part<Part>(lines[i]));
        });
      });
    }
  }

  PlaneView<Pixel> every_eighth_line(int x, int y) const { return {&after(x, y), 8 * after.stride}; }
};

// Each filter adds its changes to `result`. A `max_change` of 0 keeps it off the lines that it is not for.

void filter_wide(const Side& side, Lines middle, Lines max_change, Side& result) {
  const Lines far = round_words<1>(side[6] + side[7]);
  unroll<7>([&](int i) {
    const Lines target = far + multiply_q15(middle - far, splat<Lines>((59 - 9 * i) << 9));
    result[i] += limit(target - side[i], (max_change * splat<Lines>(std::max(6 - i, 1))) >> 1);
  });
}

void filter_strong(const Side& near, const Side& other, Lines max_change, Side& result) {
  const Lines inner = near[1] + near[0] + other[0];
  result[0] += limit(round_words<3>(near[2] + 2 * inner + other[1]) - near[0], 3 * max_change);
  result[1] += limit(round_words<2>(near[2] + inner) - near[1], 2 * max_change);
  result[2] += limit(round_words<3>(2 * near[3] + 3 * near[2] + inner) - near[2], max_change);
}

void filter_weak(const Side& side, Lines change, Lines max_change, Lines flatness, Side& result) {
  const Lines is_flat = sum_of_ends(curvature(side, 0)) < (3 * flatness) >> 4;
  result[0] += change;
  result[1] += limit((round_words<1>(side[2] + side[0]) - side[1] + change) >> 1, (max_change >> 1) & is_flat);
}

template <bool Vertical, class Pixel>
void filter_lines(PlaneView<Pixel> after, const EdgeSegment* segments) {
  const auto fields = load<Lines>(segments);
  const Lines max_change = from_lane<0>(fields);
  const Lines flatness = from_lane<1>(fields);
  if (!any(max_change)) return;

  const Edge<Vertical, Pixel> edge{after};
  Side p{};
  Side q{};
  const auto nearest = edge.read(-4);
  unroll<4>([&](int i) {
    p[i] = nearest[3 - i];
    q[i] = nearest[4 + i];
  });
  const Lines near_curvature = curvature(p, 0) + curvature(q, 0);
  const Lines active = (max_change != 0) & (sum_of_ends(near_curvature) < flatness);
  if (!any(active)) return;

  const Lines near_rise = rise(p, 0, 3) + rise(q, 0, 3);
  const Lines smooth = active & at_both_ends((2 * near_curvature < flatness >> 2) & (near_rise < flatness >> 3) &
                                             (distance(p[0], q[0]) < (5 * max_change + 1) >> 1));
  Side new_p = p;
  Side new_q = q;
  const Lines step = round_words<4>(9 * (q[0] - p[0]) - 3 * (q[1] - p[1]));
  const Lines weak_change = max_change & active & ~smooth & (abs(step) < 10 * max_change);
  filter_weak(p, limit(step, weak_change), weak_change, flatness, new_p);
  filter_weak(q, -limit(step, weak_change), weak_change, flatness, new_q);

  const auto filter_strongly = [&](Lines where) {
    filter_strong(p, q, max_change & where, new_p);
    filter_strong(q, p, max_change & where, new_q);
  };
  Lines wide = smooth & (from_lane<2>(fields) != 0);
  if (!any(wide)) {
    if (any(smooth)) filter_strongly(smooth);
    edge.template write<1, 7>(-4, [&](int i) { return i < 4 ? new_p[3 - i] : new_q[i - 4]; });
    return;
  }

  const auto before = edge.read(-8);
  const auto beyond = edge.read(0);
  unroll<4>([&](int i) {
    new_p[4 + i] = p[4 + i] = before[3 - i];
    new_q[4 + i] = q[4 + i] = beyond[4 + i];
  });
  wide &= at_both_ends((near_curvature + curvature(p, 3) + curvature(q, 3) < flatness >> 3) &
                       (near_rise + rise(p, 3, 7) + rise(q, 3, 7) < (3 * flatness) >> 4));
  filter_strongly(smooth & ~wide);
  Lines sum = p[0] + q[0];
  unroll<7>([&](int i) { sum += p[i] + q[i]; });
  filter_wide(p, round_words<4>(sum), max_change & wide, new_p);
  filter_wide(q, round_words<4>(sum), max_change & wide, new_q);
  edge.template write<1, 8>(-8, [&](int i) { return new_p[7 - i]; });
  edge.template write<0, 7>(0, [&](int i) { return new_q[i]; });
}

template <bool Vertical, class Pixel>
[[gnu::flatten]] void filter_edge(PlaneView<Pixel> after, const EdgeSegments& segments) {
  assert(accepts::edge(segments));
  constexpr int kLength = std::tuple_size_v<EdgeSegments> * kSegmentLength;
  for (int line = 0; line < kLength; line += kLines) {
    filter_lines<Vertical>(Vertical ? after.at(0, line) : after.at(line, 0), &segments[line / kSegmentLength]);
  }
}

}  // namespace

template <class Pixel>
void install_deblock(DeblockKernels<Pixel>& kernels) {
  kernels = {.vertical_edge = filter_edge<true, Pixel>, .horizontal_edge = filter_edge<false, Pixel>};
}

template void install_deblock(DeblockKernels<uint8_t>&);
template void install_deblock(DeblockKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
