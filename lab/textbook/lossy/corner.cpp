// CORNER keeps the samples at which a line bends most sharply, and joins them by straight segments. A slow curve has no
// such corner, so a segment that strays beyond the tolerance is then split at its worst sample.

#include <cmath>

#include "lab/textbook/lossy/scan_line.h"

namespace zoe::textbook {
namespace {

/// The second difference, as the measure of curvature. It is zero at both ends of the line.
int bend_at(ScanLine line, int x) {
  return x == 0 || x + 1 == std::ssize(line) ? 0 : std::abs(line[x - 1] - 2 * line[x] + line[x + 1]);
}

/// A bend of more than twice the tolerance could not be bridged even from its two neighbours.
bool is_corner(ScanLine line, int x, int tolerance) {
  const int bend = bend_at(line, x);
  return bend > 2 * tolerance && bend >= bend_at(line, x - 1) && bend >= bend_at(line, x + 1);
}

void join_corners(ScanLine line, int from, int to, int tolerance, Segments& segments) {
  const double slope = static_cast<double>(line[to] - line[from]) / (to - from);
  int worst = from;
  double largest_error = tolerance;
  for (int x = from + 1; x < to; ++x) {
    const double error = std::abs(line[from] + slope * (x - from) - line[x]);
    if (error > largest_error) {
      largest_error = error;
      worst = x;
    }
  }
  if (worst == from) {
    segments.push_back({to - from, line[to]});
  } else {
    join_corners(line, from, worst, tolerance, segments);
    join_corners(line, worst, to, tolerance, segments);
  }
}

}  // namespace

Segments corner_segments(ScanLine line, int tolerance) {
  Segments segments{{1, line[0]}};
  const int last = static_cast<int>(line.size()) - 1;
  for (int from = 0, x = 1; x <= last; ++x) {
    if (x < last && !is_corner(line, x, tolerance)) continue;
    join_corners(line, from, x, tolerance, segments);
    from = x;
  }
  return segments;
}

const LossyMethod kCorner{"corner", "Straight segments between the points of greatest curvature", kToleranceKnob,
                          encode_segments<corner_segments>, decode_segments};

}  // namespace zoe::textbook
