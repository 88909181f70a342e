#pragma once

#include <span>
#include <string>
#include <vector>

namespace zoe {

struct Tick {
  double value = 0;
  std::string label;
};

struct Axis {
  std::string label;  ///< With its unit, such as "Bitrate (kbit/s)".
  bool logarithmic = false;
  bool from_zero = false;
  bool whole_numbers = false;  ///< No ticks between integers.
  std::vector<Tick> ticks{};   ///< For categories and other chosen places; empty for round numbers.

  /// Infinity and NaN have no place on any axis, nor has zero on a logarithmic one.
  bool can_show(double value) const;
};

/// Fits an axis to its values, and maps them to pixels.
class Scale {
 public:
  /// The lowest value lands near `start` and the highest near `end`.
  Scale(const Axis& axis, std::span<const double> values, double start, double end);

  double operator()(double value) const;
  const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  double warp(double value) const;

  bool logarithmic_;
  double start_;
  double end_;
  double low_ = 0;  ///< Warped.
  double high_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace zoe
