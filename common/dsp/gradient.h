#pragma once

#include <cstdint>

#include "common/plane_view.h"

namespace zoe {

inline constexpr int kGradientTile = 8;

/// Sums over a tile of the products of a block's gradients in x and y, and of the block less its prediction (e). A
/// gradient is the difference between a sample's two neighbours.
struct GradientMoments {
  int32_t xx;
  int32_t yy;
  int32_t xe;
  int32_t ye;
  int32_t xy;
  int32_t ee;

  bool operator==(const GradientMoments&) const = default;
};

template <class Pixel>
struct GradientKernels {
  /// Writes each tile's moments, row by row. The sides are powers of two from 8 to 64; the samples around the block are
  /// read too.
  void (*moments)(PlaneView<const Pixel> block, PlaneView<const Pixel> prediction, Size size, GradientMoments* tiles);
};

}  // namespace zoe
