#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/intra.h"
#include "common/motion.h"

namespace zoe {

/// Luma's filters for each 1/16 pixel: the DCT-based taps that H.266 uses too. Those past the half are mirror images.
inline constexpr auto kLumaFilters = [] {
  std::array<std::array<int8_t, 8>, kPixel> filters{{{0, 0, 0, 64, 0, 0, 0, 0},
                                                     {0, 1, -3, 63, 4, -2, 1, 0},
                                                     {-1, 2, -5, 62, 8, -3, 1, 0},
                                                     {-1, 3, -8, 60, 13, -4, 1, 0},
                                                     {-1, 4, -10, 58, 17, -5, 1, 0},
                                                     {-1, 4, -11, 52, 26, -8, 3, -1},
                                                     {-1, 3, -9, 47, 31, -10, 4, -1},
                                                     {-1, 4, -11, 45, 34, -10, 4, -1},
                                                     {-1, 4, -11, 40, 40, -11, 4, -1}}};
  for (int phase = kPixel / 2 + 1; phase < kPixel; ++phase) {
    std::reverse_copy(filters[kPixel - phase].begin(), filters[kPixel - phase].end(), filters[phase].begin());
  }
  return filters;
}();

/// Cubic convolution for each 1/32 sample, for chroma and for sharp intra prediction.
inline constexpr FourTapBank kCubicFilters = [] {
  FourTapBank filters{};
  for (int phase = 0; phase < 32; ++phase) {
    const int rest = 32 - phase;
    const int before = -round_shift(9 * phase * rest * rest, 13);
    const int after = -round_shift(9 * phase * phase * rest, 13);
    // The inner taps make the sum 64 and put the centre of gravity on the phase.
    const int second = 2 * phase + before - 2 * after;
    filters[phase] = {static_cast<int8_t>(before), static_cast<int8_t>(64 - before - second - after),
                      static_cast<int8_t>(second), static_cast<int8_t>(after)};
  }
  return filters;
}();

inline constexpr FourTapBank kLinearFilters = [] {
  FourTapBank filters{};
  for (int phase = 0; phase < 32; ++phase)
    filters[phase] = {0, static_cast<int8_t>(64 - 2 * phase), static_cast<int8_t>(2 * phase), 0};
  return filters;
}();

/// Linear interpolation after a 1:2:1 blur, for large intra blocks.
inline constexpr FourTapBank kSmoothFilters = [] {
  FourTapBank filters{};
  for (int phase = 0; phase < 32; ++phase) {
    const auto shift = static_cast<int8_t>(phase / 2);
    filters[phase] = {static_cast<int8_t>(16 - shift), static_cast<int8_t>(32 - shift), static_cast<int8_t>(16 + shift),
                      shift};
  }
  return filters;
}();

}  // namespace zoe
