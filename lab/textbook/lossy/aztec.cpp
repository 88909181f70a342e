// AZTEC (amplitude zone time epoch coding) cuts a line into plateaus: stretches that fit in a band of twice the
// tolerance. Where the signal moves fast they come out very short, and a staircase of such short ones in one direction
// is merged into a single slope. Slopes are not held to the tolerance.

#include "lab/textbook/lossy/scan_line.h"

namespace zoe::textbook {
namespace {

constexpr int kShortestPlateau = 3;

Segment plateau_at(ScanLine rest, int tolerance) {
  int low = rest[0];
  int high = rest[0];
  int length = 0;
  for (const int sample : rest) {
    if (std::max(high, sample) - std::min(low, sample) > 2 * tolerance) break;
    low = std::min(low, sample);
    high = std::max(high, sample);
    ++length;
  }
  return {length, (low + high) / 2, true};
}

}  // namespace

Segments aztec_segments(ScanLine line, int tolerance) {
  Segments segments{plateau_at(line, tolerance)};
  bool was_rising = false;
  for (size_t start = segments[0].length; start < line.size();) {
    const Segment next = plateau_at(line.subspan(start), tolerance);
    start += next.length;
    Segment& last = segments.back();
    const bool rising = next.value > last.value;
    if (next.length >= kShortestPlateau) {
      segments.push_back(next);
    } else if (!last.plateau && rising == was_rising) {
      last = {last.length + next.length, next.value};
    } else {
      segments.push_back({next.length, next.value});
    }
    was_rising = rising;
  }
  return segments;
}

const LossyMethod kAztec{"aztec", "Plateaus, with runs of short ones merged into slopes", kToleranceKnob,
                         encode_segments<aztec_segments>, decode_segments};

}  // namespace zoe::textbook
