#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/pixel.h"

namespace zoe::grain {

/// For each sixteenth of the range of samples, the grain's standard deviation in eighths of an 8-bit level.
using Strengths = std::array<uint8_t, 16>;

/// From a strength to a factor in 1/32768, for noise whose standard deviation is 148.
template <class Pixel>
inline constexpr int kFactor = 28 << kExtraBits<Pixel>;

template <class Pixel>
struct Kernels {
  /// Adds noise to a line, at the strength of each sample. Reads and writes up to 15 samples past its end.
  void (*add)(const Pixel* input, const int16_t* noise, const Strengths& strengths, int count, Pixel* output);
};

}  // namespace zoe::grain
