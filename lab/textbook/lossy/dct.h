#pragma once

#include <array>

#include "lab/textbook/lossy/blocks.h"

namespace zoe::textbook {

inline constexpr int kDctSize = 8;
inline constexpr int kDctArea = kDctSize * kDctSize;

/// Row by row; the vertical frequency rises downwards and the horizontal one to the right.
using Spectrum = std::array<double, kDctArea>;

/// The orthonormal DCT of an 8x8 block, less 128.
Spectrum forward_dct(const Block& block);
Block inverse_dct(const Spectrum& spectrum);

/// Places in a spectrum from low to high frequency, back and forth along the diagonals.
inline constexpr std::array<int, kDctArea> kZigzag = [] {
  std::array<int, kDctArea> order{};
  int next = 0;
  for (int diagonal = 0; diagonal < 2 * kDctSize - 1; ++diagonal) {
    for (int step = 0; step <= diagonal; ++step) {
      const int row = diagonal % 2 == 1 ? step : diagonal - step;
      const int column = diagonal - row;
      if (row < kDctSize && column < kDctSize) order[next++] = row * kDctSize + column;
    }
  }
  return order;
}();

}  // namespace zoe::textbook
