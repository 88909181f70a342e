#pragma once

#include <optional>
#include <string>
#include <vector>

namespace zoe {

struct RatePoint {
  double rate = 0;
  double quality = 0;  ///< In dB.

  auto operator<=>(const RatePoint&) const = default;
};

/// In any order.
using RateCurve = std::vector<RatePoint>;

/// The mean distance between two curves, or the reason why there is none.
struct Delta {
  std::optional<double> value{};
  std::string problem{};
  double overlap = 0;  ///< The share of the anchor's range that the mean was taken over.
};

/// Bjøntegaard's delta rate: how many percent more bits `test` needs for the same quality.
Delta bd_rate(const RateCurve& anchor, const RateCurve& test);

/// How many dB more quality `test` has at the same rate.
Delta bd_quality(const RateCurve& anchor, const RateCurve& test);

}  // namespace zoe
