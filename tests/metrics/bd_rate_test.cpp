#include "metrics/bd_rate.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

namespace zoe {
namespace {

/// Quality rises by `slope` dB for each doubling of the rate, from 30 dB at 100.
RateCurve straight_curve(double slope, std::initializer_list<double> rates) {
  RateCurve curve;
  for (const double rate : rates) curve.push_back({rate, 30 + slope * std::log2(rate / 100)});
  return curve;
}

const RateCurve kAnchor = {{120, 30.1}, {260, 33.4}, {610, 36.2}, {1500, 39.9}};

double number(const Delta& delta) { return delta.value.value_or(std::numeric_limits<double>::quiet_NaN()); }

TEST(BdRate, AFixedShareOfTheBitsIsThatShare) {
  RateCurve smaller = kAnchor;
  for (RatePoint& point : smaller) point.rate *= 0.8;
  EXPECT_NEAR(number(bd_rate(kAnchor, smaller)), -20, 1e-9);
  EXPECT_NEAR(number(bd_rate(smaller, kAnchor)), 25, 1e-9);
}

TEST(BdRate, AveragesOverTheSharedRangeOnly) {
  const RateCurve anchor = straight_curve(3, {100, 200, 400, 1600});  // 30 to 42 dB.
  const RateCurve test = straight_curve(6, {200, 800});               // 36 to 48 dB.
  // At the middle of the overlap, 39 dB, the anchor has doubled its rate 3 times and the other 1.5 times.
  EXPECT_NEAR(number(bd_rate(anchor, test)), 100 * (std::exp2(-1.5) - 1), 1e-9);
  EXPECT_NEAR(bd_rate(anchor, test).overlap, 0.5, 1e-9);
  EXPECT_NEAR(number(bd_quality(anchor, test)), 6, 1e-9);
}

// The expected values are from scipy.interpolate.PchipInterpolator.integrate, of SciPy 1.10.
TEST(BdRate, AgreesWithSciPy) {
  const RateCurve test = {{1210, 40.3}, {95, 30.9}, {480, 37.0}, {170, 33.1}};
  EXPECT_NEAR(number(bd_rate(kAnchor, test)), -32.751341549833, 1e-8);
  EXPECT_NEAR(number(bd_quality(kAnchor, test)), 1.493899342261, 1e-8);

  const RateCurve stairs = {{100, 30}, {105, 34}, {400, 35}, {420, 39}, {2000, 40}};
  const RateCurve kinked = {{80, 31}, {300, 32}, {330, 38}};
  EXPECT_NEAR(number(bd_rate(stairs, kinked)), 44.302574503522, 1e-8);
  EXPECT_NEAR(number(bd_quality(stairs, kinked)), -2.781113427206, 1e-8);
}

TEST(BdRate, ARepeatedPointCountsOnce) {
  RateCurve repeated = kAnchor;
  repeated.push_back(kAnchor[1]);
  EXPECT_EQ(bd_rate(kAnchor, repeated).value, 0);
}

TEST(BdRate, NamesTheProblemInsteadOfGivingANumber) {
  const auto problem = [](const RateCurve& anchor, const RateCurve& test) {
    const Delta delta = bd_rate(anchor, test);
    EXPECT_FALSE(delta.value);
    return delta.problem;
  };
  const RateCurve falling = {{100, 31}, {200, 35}, {400, 34}};
  EXPECT_EQ(problem(kAnchor, falling), "not monotone");
  EXPECT_EQ(problem(falling, kAnchor), "anchor not monotone");
  EXPECT_EQ(problem(kAnchor, {{100, 31}, {100, 35}}), "not monotone");
  EXPECT_EQ(problem(kAnchor, {{100, 39.9}, {200, 45}}), "no overlap");
  EXPECT_EQ(problem(kAnchor, {{100, 35}}), "one point");
  EXPECT_EQ(problem(kAnchor, {{0, 31}, {200, 35}}), "bad point");
  EXPECT_EQ(problem({{100, std::nan("")}, {200, 35}}, kAnchor), "bad point");
  EXPECT_EQ(problem(kAnchor, {{100, 35}, {900, std::numeric_limits<double>::infinity()}}), "lossless");
}

}  // namespace
}  // namespace zoe
