#pragma once

#include <array>
#include <cstdint>

#include "common/plane_view.h"

namespace zoe {

/// Four taps for each 1/32 of a sample. They add up to 64, and their magnitudes to at most 128.
using FourTapBank = std::array<std::array<int8_t, 4>, 32>;

/// The samples along two sides of a block. Index 0 is beside the block's first sample and -1 is the corner. Both may be
/// read from -kEdgeMargin up to the block's width plus height plus kEdgeMargin.
template <class Pixel>
struct IntraEdges {
  static constexpr int kEdgeMargin = 96;

  const Pixel* above = nullptr;
  const Pixel* left = nullptr;
};

/// A direction, described as if the prediction came from above.
struct IntraDirection {
  int slope = 0;          ///< How far right the source moves for each row down, in 1/32 sample; at least -32.
  int inverse_slope = 0;  ///< How far down the left edge is met for each column, in 1/512 sample.
  /// For slopes from 0 up: the first 3 << edge_scale columns lean towards the left edge. From 0 to 2; -1 for none.
  int edge_scale = -1;
  bool transposed = false;  ///< Swaps rows with columns and above with left.
  const FourTapBank* filters = nullptr;
};

/// The weight, out of 64, of an edge sample `distance` samples into the block.
constexpr int edge_weight(int distance, int scale) { return distance < 3 << scale ? 32 >> (2 * distance >> scale) : 0; }

/// Block sides are powers of two from 4 to 64.
template <class Pixel>
struct IntraKernels {
  /// Both of these lean towards the edges by edge_weight(), with a scale of (log2(area) - 2) / 4.
  void (*dc)(IntraEdges<Pixel> edges, Size size, PlaneView<Pixel> prediction);
  void (*planar)(IntraEdges<Pixel> edges, Size size, PlaneView<Pixel> prediction);
  /// For a negative slope the caller has projected the other edge onto the negative indices of the main one.
  void (*angular)(IntraEdges<Pixel> edges, Size size, const IntraDirection& direction, PlaneView<Pixel> prediction);
};

}  // namespace zoe
