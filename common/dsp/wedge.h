#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/inter.h"
#include "common/dsp/pixel.h"
#include "common/plane_view.h"

/// A wedge is a soft, straight edge across a block, with one prediction on each side.
namespace zoe::wedge {

struct Line {
  int origin = 0;
  int across = 0;
  int down = 0;
  int softness = 0;  ///< The weight changes by one for each 2^softness of distance.

  /// In about 1/32 of a luma pixel, and positive on the second prediction's side. It fits 15 bits within a block.
  constexpr int distance(int x, int y) const { return origin + across * x + down * y; }
  /// Of the second prediction.
  constexpr int weight(int x, int y) const {
    return std::clamp(round_shift(distance(x, y), softness) + kFullWeight / 2, 0, kFullWeight);
  }
};

/// The search sees a block of any size as a grid of 8x8 cells, and weighs it for many lines at once.
inline constexpr int kGridSide = 8;
inline constexpr int kCells = kGridSide * kGridSide;
inline constexpr int kMaxLines = 64;

/// For each pair of cells and each line, the weights of the two cells, up to kFullWeight.
struct alignas(64) CellWeights : std::array<std::array<std::array<int16_t, 2>, kMaxLines>, kCells / 2> {};
using LineErrors = std::array<int32_t, kMaxLines>;

template <class Pixel>
struct Kernels {
  using View = PlaneView<const Pixel>;

  /// Sides are powers of two from 4 to 64. `prediction` may be `first`.
  void (*blend)(View first, View second, const Line& line, Size size, PlaneView<Pixel> prediction);
  /// For each line, the sum of each cell's SAD at 8 bits times its weight. Sides are powers of two from 8 to 64.
  void (*weigh_errors)(View a, View b, Size size, const CellWeights& weights, LineErrors& errors);
};

}  // namespace zoe::wedge
