#pragma once

#include <optional>
#include <vector>

#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {

/// The part of one frame that a report shows.
struct CropWindow {
  Position corner;
  int width = 0;
  int height = 0;
};

/// A part of the middle frame with more detail than most, but not the extreme, which is often mere noise.
CropWindow telling_window(const LumaClip& clip);
LumaClip cropped(const LumaClip& clip, const CropWindow& window);

/// Of the mean squared error over all frames, in dB. Infinite if the clips are equal.
double psnr_between(const LumaClip& original, const LumaClip& decoded);

struct LossyPoint {
  int setting = 0;
  size_t bytes = 0;
  double bits_per_sample = 0;
  double psnr = 0;
  LumaClip crop{{}};
};

struct LossyCurve {
  const LossyMethod* method = nullptr;
  std::vector<LossyPoint> points;  ///< One for each setting, from coarse to fine.

  /// The bits a sample at which the curve first passes this quality, if it does; linear in the logarithm of the rate.
  std::optional<double> rate_at(double psnr) const;
};

/// Encodes and decodes the clip at each of the method's settings.
LossyCurve measure_method(const LossyMethod& method, const LumaClip& clip, const CropWindow& window, int threads);

}  // namespace zoe::textbook
