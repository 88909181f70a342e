#include "lab/report/scale.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace zoe {
namespace {

constexpr double kMargin = 0.04;  // Of the values' span, so that no marker sits on the frame.
constexpr size_t kMostTicks = 9;

Tick numbered(double value) { return {value, fmt::format("{:.10g}", value)}; }

/// Multiples of 1, 2 or 5 times a power of ten.
std::vector<Tick> linear_ticks(double low, double high, bool whole_numbers) {
  const double least_step = std::max((high - low) / (kMostTicks - 1), whole_numbers ? 1.0 : 0.0);
  const double power = std::pow(10, std::floor(std::log10(least_step)));
  double step = 10 * power;
  for (const double factor : {5, 2, 1}) {
    if (factor * power >= least_step) step = factor * power;
  }
  std::vector<Tick> ticks;
  for (auto index = std::llround(std::ceil(low / step)); static_cast<double>(index) * step <= high; ++index) {
    ticks.push_back(numbered(static_cast<double>(index) * step));
  }
  return ticks;
}

std::vector<Tick> ticks_in_each_decade(double low, double high, std::initializer_list<double> factors) {
  std::vector<Tick> ticks;
  for (auto exponent = static_cast<int>(std::floor(std::log10(low))); std::pow(10, exponent) <= high; ++exponent) {
    for (const double factor : factors) {
      const double value = factor * std::pow(10, exponent);
      if (value >= low && value <= high) ticks.push_back(numbered(value));
    }
  }
  return ticks;
}

std::vector<Tick> logarithmic_ticks(double low, double high) {
  std::vector<Tick> ticks = ticks_in_each_decade(low, high, {1, 2, 5});
  if (ticks.size() > kMostTicks) return ticks_in_each_decade(low, high, {1});
  return ticks.size() >= 3 ? ticks : linear_ticks(low, high, false);
}

}  // namespace

bool Axis::can_show(double value) const { return std::isfinite(value) && (!logarithmic || value > 0); }

Scale::Scale(const Axis& axis, std::span<const double> values, double start, double end)
    : logarithmic_(axis.logarithmic), start_(start), end_(end), ticks_(axis.ticks) {
  std::vector<double> covered;
  for (const double value : values) {
    if (axis.can_show(value)) covered.push_back(warp(value));
  }
  for (const Tick& tick : axis.ticks) covered.push_back(warp(tick.value));
  const bool from_zero = axis.from_zero && !logarithmic_;
  if (from_zero || covered.empty()) covered.push_back(0);

  const auto [least, most] = std::ranges::minmax(covered);
  const bool one_value = most - least <= 1e-9 * std::abs(most);
  const double margin = one_value ? std::max(0.5, kMargin * std::abs(most)) : kMargin * (most - least);
  low_ = from_zero && least == 0 ? 0 : least - margin;
  high_ = most + margin;
  if (!ticks_.empty()) return;
  ticks_ =
      logarithmic_ ? logarithmic_ticks(std::exp(low_), std::exp(high_)) : linear_ticks(low_, high_, axis.whole_numbers);
}

double Scale::operator()(double value) const { return std::lerp(start_, end_, (warp(value) - low_) / (high_ - low_)); }

double Scale::warp(double value) const { return logarithmic_ ? std::log(value) : value; }

}  // namespace zoe
