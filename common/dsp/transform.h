#pragma once

#include <algorithm>
#include <cstdint>

#include "common/dsp/pixel.h"
#include "common/plane_view.h"

namespace zoe {

/// Only the cosine basis (DCT-II) goes up to 64 points. The sine basis (DST-VII) suits residuals that grow away from
/// the block's start, its mirror image (DCT-VIII) those that shrink.
enum class Basis : uint8_t { kCosine, kSine, kMirroredSine, kIdentity };
inline constexpr int kBases = 4;

/// Higher frequencies of a 64-point transform are never coded.
inline constexpr int kMaxFrequencies = 32;
inline constexpr int kMaxCoefficients = kMaxFrequencies * kMaxFrequencies;

/// Each basis is orthonormal, times 2^kBasisBits.
inline constexpr int kBasisBits = 12;

/// min(points, kMaxFrequencies) rows of `points` entries, a row for each frequency. `points` is 4, 8, 16, 32 or 64.
/// The cosine's rows are exactly symmetric or antisymmetric.
const int16_t* basis_matrix(Basis basis, int points);

struct Transform {
  Size size;
  Basis horizontal = Basis::kCosine;
  Basis vertical = Basis::kCosine;

  /// Coefficients are stored in rows of this width.
  constexpr Size frequencies() const {
    return {std::min(size.width, kMaxFrequencies), std::min(size.height, kMaxFrequencies)};
  }

  /// Coefficients are those of an orthonormal transform of 8-bit samples times 2^scale_bits(), which just fits 16 bits.
  constexpr int scale_bits() const { return 7 - (log2_of(size.area()) + 1) / 2; }
};

/// Between the two passes of the inverse, values are orthonormal times 2^kMidwayBits, saturated to 16 bits.
inline constexpr int kMidwayBits = 4;
/// The forward transform keeps a bit less, so that the sum of two such values fits too.
inline constexpr int kForwardMidwayBits = 3;

template <class Pixel>
struct TransformKernels {
  /// The residual is a difference of pixels, in rows of the block's width.
  void (*forward)(const int16_t* residual, const Transform& transform, int16_t* coefficients);
  /// Adds the residual to `block`. Coefficients may have any value, and are zero outside the top left `extent`, whose
  /// sides are at least 1.
  void (*add_inverse)(const int16_t* coefficients, const Transform& transform, Size extent, PlaneView<Pixel> block);
};

}  // namespace zoe
