#pragma once

#include <cstdint>

#include "common/plane_view.h"

namespace zoe {

/// Predictions that are still to be combined have this many bits, whatever the picture's depth. They are int16_t in
/// rows of the block's width, and overshoot by up to the filters' gain.
inline constexpr int kPreciseBits = 12;

/// The taps of an interpolation filter add up to 64, and their magnitudes to at most 128.
inline constexpr int kFilterBits = 6;

/// Null for a direction in which the position is a whole pixel.
struct FilterTaps {
  const int8_t* horizontal = nullptr;
  const int8_t* vertical = nullptr;
};

/// Blending weights are out of this.
inline constexpr int kFullWeight = 16;

/// Block sides are powers of two from 4 to 64.
template <class Pixel>
struct InterKernels {
  /// A separable filter of N taps, of which tap N/2 - 1 lies on the sample that `reference` points to.
  struct Interpolator {
    void (*precise)(PlaneView<const Pixel> reference, Size size, FilterTaps taps, int16_t* prediction);
    /// precise(), rounded and clipped to pixels.
    void (*pixels)(PlaneView<const Pixel> reference, Size size, const FilterTaps& taps, PlaneView<Pixel> prediction);
  };
  Interpolator eight_tap;
  Interpolator four_tap;

  /// `weight`, from 0 to kFullWeight, is that of `second`.
  void (*blend)(const int16_t* first, const int16_t* second, int weight, Size size, PlaneView<Pixel> prediction);

  /// Averages predictions from equally far before and after, correcting each 4x4 cell for the small motion that
  /// remains between them. Both sides are 8 or 16.
  void (*blend_along_flow)(const int16_t* first, const int16_t* second, Size size, PlaneView<Pixel> prediction);
};

namespace flow {
inline constexpr int kMaxSize = 16;
inline constexpr int kCellSize = 4;
/// In 1/32 pixel. The correction is linear, so it holds only for small motion.
inline constexpr int kLimit = 16;
/// Added to the gradient energy, so that noise in flat areas is not taken for motion.
inline constexpr int kDamping = 512;
/// The weight of the corrections in the sum of the two predictions is 2^-kCorrectionShift.
inline constexpr int kCorrectionShift = 6;
}  // namespace flow

}  // namespace zoe
