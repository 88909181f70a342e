#pragma once

#include <cstdint>

namespace zoe {

class Picture;

/// A change of brightness and contrast that a frame applies to one of its references, for fades.
struct Fade {
  static constexpr int kGainBits = 7;
  static constexpr int kUnitGain = 1 << kGainBits;
  static constexpr int kOffsetBits = 1;

  /// Gains are about mid-grey, and below 4.
  int luma_gain = kUnitGain;
  int luma_offset = 0;  ///< In halves of an 8-bit step, from -512 to 511.
  int chroma_gain = kUnitGain;

  bool operator==(const Fade&) const = default;
};

/// Fills `faded`, borders and all.
void apply_fade(const Fade& fade, const Picture& picture, Picture& faded);

}  // namespace zoe
