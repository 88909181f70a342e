#include "metrics/pchip.h"

#include <algorithm>
#include <utility>

namespace zoe {
namespace {

/// The straight line between two neighbouring points.
struct Chord {
  double width;
  double slope;
};

/// A weighted harmonic mean, which is small enough to keep both neighbouring pieces rising.
double inner_slope(Chord left, Chord right) {
  const double left_weight = left.width + 2 * right.width;
  const double right_weight = right.width + 2 * left.width;
  return (left_weight + right_weight) / (left_weight / left.slope + right_weight / right.slope);
}

/// That of the parabola through the three outermost points, unless it falls.
double end_slope(Chord outer, Chord inner) {
  return std::max(0.0, outer.slope + (outer.slope - inner.slope) * outer.width / (outer.width + inner.width));
}

}  // namespace

Pchip::Pchip(std::vector<double> xs, std::vector<double> ys) : xs_(std::move(xs)), ys_(std::move(ys)) {
  std::vector<Chord> chords;
  for (size_t i = 1; i < xs_.size(); ++i) {
    const double width = xs_[i] - xs_[i - 1];
    chords.push_back({width, (ys_[i] - ys_[i - 1]) / width});
  }
  const size_t inward = chords.size() > 1 ? 1 : 0;  // Two points make a straight line.
  slopes_.push_back(end_slope(chords.front(), chords[inward]));
  for (size_t i = 1; i < chords.size(); ++i) slopes_.push_back(inner_slope(chords[i - 1], chords[i]));
  slopes_.push_back(end_slope(chords.back(), chords[chords.size() - 1 - inward]));
}

double Pchip::area_up_to(double x) const {
  double area = 0;
  for (size_t i = 0; i + 1 < xs_.size() && xs_[i] < x; ++i) {
    // This piece is y + a t + b t² + c t³, for t from 0 to 1.
    const double width = xs_[i + 1] - xs_[i];
    const double rise = ys_[i + 1] - ys_[i];
    const double a = slopes_[i] * width;
    const double c = a + slopes_[i + 1] * width - 2 * rise;
    const double b = rise - a - c;
    const double t = std::min(1.0, (x - xs_[i]) / width);
    area += width * t * (ys_[i] + t * (a / 2 + t * (b / 3 + t * c / 4)));
  }
  return area;
}

}  // namespace zoe
