// The discrete cosine transform writes a block as a sum of 64 cosine patterns. It is a rotation, so it neither loses
// anything nor changes the size of an error, but it gathers most of a natural picture's energy in a few coefficients.

#include "lab/textbook/lossy/dct.h"

#include <cmath>
#include <numbers>

namespace zoe::textbook {
namespace {

using SquareMatrix = std::array<double, kDctArea>;

/// Row k is the cosine that makes k half waves across the block.
SquareMatrix cosine_basis() {
  SquareMatrix basis{};
  for (int k = 0; k < kDctSize; ++k) {
    for (int x = 0; x < kDctSize; ++x) {
      basis[k * kDctSize + x] =
          std::sqrt((k == 0 ? 1.0 : 2.0) / kDctSize) * std::cos(std::numbers::pi * k * (x + 0.5) / kDctSize);
    }
  }
  return basis;
}

SquareMatrix transposed(const SquareMatrix& matrix) {
  SquareMatrix result{};
  for (int i = 0; i < kDctArea; ++i) result[i] = matrix[i % kDctSize * kDctSize + i / kDctSize];
  return result;
}

SquareMatrix product(const SquareMatrix& left, const SquareMatrix& right) {
  SquareMatrix result{};
  for (int row = 0; row < kDctArea; row += kDctSize) {
    for (int k = 0; k < kDctSize; ++k) {
      for (int column = 0; column < kDctSize; ++column)
        result[row + column] += left[row + k] * right[k * kDctSize + column];
    }
  }
  return result;
}

}  // namespace

Spectrum forward_dct(const Block& block) {
  static const SquareMatrix kBasis = cosine_basis();
  SquareMatrix centred{};
  for (int i = 0; i < kDctArea; ++i) centred[i] = block[i] - 128;
  return product(product(kBasis, centred), transposed(kBasis));
}

Block inverse_dct(const Spectrum& spectrum) {
  static const SquareMatrix kBasis = cosine_basis();
  const SquareMatrix centred = product(product(transposed(kBasis), spectrum), kBasis);
  Block block(kDctArea);
  for (int i = 0; i < kDctArea; ++i) block[i] = rounded(centred[i] + 128);
  return block;
}

}  // namespace zoe::textbook
