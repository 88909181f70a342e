#pragma once

#include <cstdlib>

#include "common/block.h"
#include "common/dsp/wedge.h"

namespace zoe {

/// The edge of a wedge in a block of this luma size. It is softer in a larger block.
inline wedge::Line wedge_line(Size size, int shape) {
  // 16 times the cosine and sine of each 18 degrees.
  constexpr std::array<std::array<int, 2>, Wedge::kAngles> kNormals{
      {{16, 0}, {15, 5}, {13, 9}, {9, 13}, {5, 15}, {0, 16}, {-5, 15}, {-9, 13}, {-13, 9}, {-15, 5}}};
  const auto [x, y] = kNormals[shape / Wedge::kOffsets];
  const int centre_to_corner = std::abs(x) * size.width + std::abs(y) * size.height;
  const int offset = (shape % Wedge::kOffsets - Wedge::kOffsets / 2) * centre_to_corner / 4;
  return {x * (1 - size.width) + y * (1 - size.height) - offset, 2 * x, 2 * y, log2_of(size.area()) / 2 - 1};
}

}  // namespace zoe
