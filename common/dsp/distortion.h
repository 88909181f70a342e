#pragma once

#include <array>
#include <cstdint>

#include "common/plane_view.h"

namespace zoe {

/// Differences between two blocks. Widths are powers of two up to 64; heights are multiples of 4 up to 64.
template <class Pixel>
struct DistortionKernels {
  using View = PlaneView<const Pixel>;

  /// The sum of absolute differences. The width is at least 8.
  uint32_t (*sad)(View a, View b, Size size);
  /// sad() with `b` one sample to the left, to the right, up and down. Both sides are 8 or 16.
  std::array<int, 4> (*sads_around)(View a, View b, Size size);
  /// The sum of the magnitudes of each 8x8 tile's Hadamard transform, over 4. Both sides are multiples of 8.
  /// Differences are first shifted down to 8 bits, so that the transform fits 16-bit lanes.
  uint32_t (*satd)(View a, View b, Size size);
  /// The sum of squared differences. The width is at least 4.
  uint32_t (*sse)(View a, View b, Size size);
  /// Writes a - b in rows of `size.width`, and returns its sum of squares. The width is at least 4.
  uint32_t (*subtract)(View a, View b, Size size, int16_t* difference);
};

}  // namespace zoe
