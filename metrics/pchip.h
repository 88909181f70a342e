#pragma once

#include <vector>

namespace zoe {

/// The piecewise cubic Hermite interpolant (PCHIP) of points that rise in both x and y. Unlike the single cubic of
/// Bjøntegaard's first proposal, it never overshoots between them.
class Pchip {
 public:
  /// Needs two points or more, strictly increasing in both coordinates.
  Pchip(std::vector<double> xs, std::vector<double> ys);

  double first_x() const { return xs_.front(); }
  double last_x() const { return xs_.back(); }

  /// The exact integral, between limits that lie inside the points' range.
  double integral(double from, double to) const { return area_up_to(to) - area_up_to(from); }

 private:
  double area_up_to(double x) const;

  std::vector<double> xs_;
  std::vector<double> ys_;
  std::vector<double> slopes_;
};

}  // namespace zoe
