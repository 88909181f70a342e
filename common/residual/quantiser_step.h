#pragma once

#include <array>
#include <cstdlib>

#include "common/dsp/quantise.h"
#include "common/dsp/transform.h"

namespace zoe {

/// The quantiser's step for an orthonormal transform of 8-bit samples is 2^((qp - 4) / 6), as in H.264.
class QuantiserStep {
 public:
  /// Trellis-coded quantisation leaves less error at a given step, so it takes a larger one.
  QuantiserStep(int qp, bool trellis_coded, const Transform& transform) {
    constexpr std::array<int, 6> kSteps{161, 181, 203, 228, 256, 287};
    qp += trellis_coded ? kTrellisQpOffset : 0;
    half_step_ = int64_t{kSteps[qp % 6]} << (qp / 6 + transform.scale_bits());
  }

  /// The coefficient that a level stands for.
  int16_t dequantise(int half_steps) const {
    const int64_t magnitude =
        std::min<int64_t>((std::abs(half_steps) * half_step_ + (1 << kBits >> 1)) >> kBits, 32767);
    return static_cast<int16_t>(half_steps < 0 ? -magnitude : magnitude);
  }

  /// In units of the transform's coefficients.
  float half_step() const { return static_cast<float>(half_step_) / (1 << kBits); }

 private:
  static constexpr int kBits = 9;
  static constexpr int kTrellisQpOffset = 1;
  int64_t half_step_;
};

inline constexpr int kFlatWeight = 16;

/// With a weighting matrix, an intra block's step grows with frequency, about as in MPEG-1: from kFlatWeight at DC to
/// four times that in the far corner.
constexpr int frequency_weight(ScanPoint point, Size size) {
  const int diagonal = 8 * point.x / size.width + 8 * point.y / size.height;
  return kFlatWeight + diagonal * (diagonal + 4) / 5;
}

}  // namespace zoe
