#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/wiener.h"
#include "common/video_format.h"

namespace zoe {

using FilterWeights = std::array<int8_t, wiener::kTaps>;

/// The adaptive loop filter of one plane. In luma, classes of texture share `count` sets of weights; chroma has one.
struct WienerFilter {
  static constexpr int kLimits = 8;

  uint8_t count = 1;
  uint8_t limit_index = 0;
  std::array<uint8_t, wiener::kClasses> weights_of_class{};
  std::array<FilterWeights, wiener::kClasses> weights{};

  /// The bound on differences between samples, at 8 bits.
  int limit() const {
    constexpr std::array<int, kLimits> kValues{2, 3, 5, 8, 12, 20, 32, 63};
    return kValues[limit_index];
  }
};

/// Where a frame's filter for a plane comes from.
struct FilterSource {
  static constexpr int kOff = 0;
  static constexpr int kSent = 1;
  static constexpr int kPredecessor = 2;
  static constexpr int kFirstReference = 3;
};

struct WienerFilters {
  std::array<uint8_t, kMaxPlanes> sources{};
  /// A plane that is not filtered hands on its predecessor's filter.
  std::array<WienerFilter, kMaxPlanes> planes{};

  bool is_on(int plane) const { return sources[plane] != FilterSource::kOff; }
  bool any_on() const { return is_on(0) || is_on(1) || is_on(2); }
};

}  // namespace zoe
