// The fan interpolator, in the form known as SAPA-2. Seen from the last sample kept, each later one allows a fan of
// slopes that pass within the tolerance of it. A segment grows for as long as the straight line to its end lies inside
// the fans of all the samples on the way.

#include <limits>

#include "lab/textbook/lossy/scan_line.h"

namespace zoe::textbook {

Segments fan_segments(ScanLine line, int tolerance) {
  Segments segments{{1, line[0]}};
  for (size_t origin = 0; origin + 1 < line.size(); origin += segments.back().length) {
    double steepest = std::numeric_limits<double>::infinity();
    double shallowest = -steepest;
    int length = 0;
    while (origin + length + 1 < line.size()) {
      const double rise = line[origin + length + 1] - line[origin];
      const double slope = rise / (length + 1);
      if (slope < shallowest || slope > steepest) break;
      ++length;
      steepest = std::min(steepest, (rise + tolerance) / length);
      shallowest = std::max(shallowest, (rise - tolerance) / length);
    }
    segments.push_back({length, line[origin + length]});
  }
  return segments;
}

const LossyMethod kFan{"fan", "SAPA-2: the longest straight segments that stay within a tolerance", kToleranceKnob,
                       encode_segments<fan_segments>, decode_segments};

}  // namespace zoe::textbook
