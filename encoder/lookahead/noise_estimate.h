#pragma once

#include <array>
#include <deque>

#include "common/grain/grain.h"
#include "encoder/search/motion_field.h"

namespace zoe {

/// The noise in a frame that its neighbours do not share. Variances are at 8 bits.
struct NoiseEstimate {
  static constexpr int kLags = 6;
  /// Of samples that lie some way down and across from each other.
  using Correlations = std::array<std::array<float, kLags>, kLags>;

  std::array<float, Grain::kBands> luma_variances{};  ///< From dark to light.
  std::array<float, 2> chroma_variances{};
  std::array<Correlations, 2> correlations{};  ///< For luma and for chroma, in any unit.

  float usual_luma_variance = 0;
  /// From 1 if flat blocks differ by noise, to 0 if they differ by their light. The variances leave the rest out.
  float roughness = 1;

  template <class Pixel>
  static int band_of(PlaneView<const Pixel> block) {
    return brightness_of(block) * Grain::kBands / 256;
  }
};

/// Compares the flattest blocks of a picture with their matches in the nearest of the `searches`, which must be done.
NoiseEstimate estimate_noise(const Picture& picture, const std::deque<FieldSearch>& searches);

}  // namespace zoe
