#pragma once

#include <array>
#include <span>
#include <vector>

#include "lab/textbook/lossy/method.h"

// These methods come from telemetry and electrocardiograms. They treat each line as a signal, and replace it by a few
// straight segments that stay near it. They differ only in how the encoder finds those, so they share one decoder.

namespace zoe::textbook {

inline constexpr std::array kTolerances{64, 40, 24, 12, 6, 3};
inline constexpr Knob kToleranceKnob{"tolerance", kTolerances};

using ScanLine = std::span<const int16_t>;

/// The next `length` samples: a slope that leads from the sample before them to `value`, or a plateau at `value`.
struct Segment {
  int length = 0;
  int value = 0;
  bool plateau = false;

  bool operator==(const Segment&) const = default;
};

using Segments = std::vector<Segment>;

/// Each covers the whole line. With the fan and CORNER, no sample is further than `tolerance` from its segment.
Segments fan_segments(ScanLine line, int tolerance);
Segments aztec_segments(ScanLine line, int tolerance);
Segments corner_segments(ScanLine line, int tolerance);

/// Huffman-codes the lengths, and the steps from each value to the next.
void put_segments(const Segments& segments, BitWriter& out);
LumaClip decode_segments(BitReader& in, const ClipShape& shape, int tolerance);

template <Segments (*kFindSegments)(ScanLine, int)>
void encode_segments(const LumaClip& clip, int tolerance, BitWriter& out) {
  Segments all;
  for (int number = 0; number < clip.shape().lines(); ++number) {
    const Segments segments = kFindSegments(clip.line(number), tolerance);
    all.insert(all.end(), segments.begin(), segments.end());
  }
  put_segments(all, out);
}

}  // namespace zoe::textbook
