#include "metrics/bd_rate.h"

#include <algorithm>
#include <cmath>

#include "metrics/pchip.h"

namespace zoe {
namespace {

using Coordinate = double (*)(const RatePoint&);

double log_rate(const RatePoint& point) { return std::log(point.rate); }
double quality(const RatePoint& point) { return point.quality; }

/// Two quantisers that give the very same stream are one point.
RateCurve distinct_points_by_rate(RateCurve curve) {
  std::ranges::sort(curve);
  curve.erase(std::unique(curve.begin(), curve.end()), curve.end());
  return curve;
}

bool has_bad_point(const RateCurve& curve) {
  return std::ranges::any_of(
      curve, [](RatePoint point) { return !std::isfinite(log_rate(point)) || !(point.quality > -HUGE_VAL); });
}

std::string flaw_of(const RateCurve& sorted) {
  if (sorted.size() < 2) return "one point";
  if (!std::isfinite(sorted.back().quality)) return "lossless";
  const auto fails_to_rise = [](RatePoint a, RatePoint b) { return b.rate <= a.rate || b.quality <= a.quality; };
  return std::ranges::adjacent_find(sorted, fails_to_rise) == sorted.end() ? "" : "not monotone";
}

Pchip interpolate(const RateCurve& curve, Coordinate x, Coordinate y) {
  std::vector<double> xs(curve.size());
  std::vector<double> ys(curve.size());
  std::ranges::transform(curve, xs.begin(), x);
  std::ranges::transform(curve, ys.begin(), y);
  return {std::move(xs), std::move(ys)};
}

/// The mean of test's y less the anchor's, over the range of x that both cover.
Delta mean_gap(const RateCurve& anchor_points, const RateCurve& test_points, Coordinate x, Coordinate y) {
  if (has_bad_point(anchor_points) || has_bad_point(test_points)) return {.problem = "bad point"};
  const RateCurve anchor = distinct_points_by_rate(anchor_points);
  const RateCurve test = distinct_points_by_rate(test_points);
  if (const std::string flaw = flaw_of(test); !flaw.empty()) return {.problem = flaw};
  if (const std::string flaw = flaw_of(anchor); !flaw.empty()) return {.problem = "anchor " + flaw};

  const Pchip below = interpolate(anchor, x, y);
  const Pchip above = interpolate(test, x, y);
  const double from = std::max(below.first_x(), above.first_x());
  const double to = std::min(below.last_x(), above.last_x());
  if (to <= from) return {.problem = "no overlap"};
  return {.value = (above.integral(from, to) - below.integral(from, to)) / (to - from),
          .overlap = (to - from) / (below.last_x() - below.first_x())};
}

}  // namespace

Delta bd_rate(const RateCurve& anchor, const RateCurve& test) {
  Delta delta = mean_gap(anchor, test, quality, log_rate);
  if (delta.value) delta.value = 100 * std::expm1(*delta.value);
  return delta;
}

Delta bd_quality(const RateCurve& anchor, const RateCurve& test) { return mean_gap(anchor, test, log_rate, quality); }

}  // namespace zoe
