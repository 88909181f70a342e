#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "encoder/rate/simulator.h"

namespace zoe::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

using Recording = std::vector<RecordedFrame>;

struct Shot {
  int groups;   ///< Of eight frames.
  double bits;  ///< Of a leaf at quantiser 30.
  double steps_per_halving = 6;
  double bias = 1;  ///< Real bits over the forecast.
  double frame_seconds = 0.04;
};

constexpr Shot black_shot(int groups) { return {.groups = groups, .bits = 0}; }

Recording film_of(const std::vector<Shot>& shots) {
  constexpr std::array kPyramid{Role::kAnchor, Role::kReference, Role::kReference, Role::kLeaf,
                                Role::kLeaf,   Role::kReference, Role::kLeaf,      Role::kLeaf};
  constexpr std::array<double, kRoles> kSizeOfRole{20, 8, 2, 1};
  std::mt19937 random(1);
  Recording film;
  for (const Shot& shot : shots) {
    for (int i = 0; i < shot.groups * 8; ++i) {
      RecordedFrame& frame = film.emplace_back();
      frame.forecast.role = i == 0 ? Role::kKey : kPyramid[i % 8];
      frame.forecast.seconds = shot.frame_seconds;
      const double bits = shot.bits * kSizeOfRole[static_cast<size_t>(frame.forecast.role)];
      const double scatter = 0.7 + 0.006 * static_cast<double>(random() % 101);
      for (int knot = 0; knot < SizeCurve::kKnots; ++knot) {
        frame.forecast.novel[knot] = bits * std::exp2((30 - SizeCurve::qp_of(knot)) / shot.steps_per_halving);
        frame.bits[knot] = 64 + frame.forecast.novel[knot] * shot.bias * scatter;
      }
    }
  }
  return film;
}

/// About a minute of shots that differ in size, slope, frame rate and how wrong their forecasts are.
Recording random_film(uint32_t seed) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, static_cast<double>(random() % 1001) / 1000);
  };
  std::vector<Shot> shots;
  while (shots.size() < 24) {
    const auto groups = static_cast<int>(between(3, 14));
    shots.push_back(random() % 6 == 0
                        ? black_shot(groups)
                        : Shot{groups, between(500, 4000), between(4, 8), between(0.75, 1.35), between(0.02, 0.08)});
  }
  return film_of(shots);
}

double seconds_of(const Recording& film) {
  double seconds = 0;
  for (const RecordedFrame& frame : film) seconds += frame.forecast.seconds;
  return seconds;
}

double steady_bitrate(const Recording& film, double qp) {
  double bits = 0;
  for (const RecordedFrame& frame : film) bits += frame.bits.at(qp);
  return bits / seconds_of(film);
}

double bitrate_of(const Simulation& simulation, const Recording& film) {
  double bits = 0;
  for (const FrameOutcome& frame : simulation.frames) bits += frame.bits;
  return bits / seconds_of(film);
}

/// The quantisers of the frames that have a picture.
std::vector<double> quantisers_of(const Simulation& simulation, const Recording& film) {
  std::vector<double> quantisers;
  for (size_t i = 0; i < film.size(); ++i) {
    if (film[i].forecast.novel.at(30) > 0) quantisers.push_back(simulation.frames[i].qp);
  }
  return quantisers;
}

double distance_from(double qp, const std::vector<double>& quantisers) {
  double squares = 0;
  for (const double other : quantisers) squares += (other - qp) * (other - qp);
  return std::sqrt(squares / static_cast<double>(quantisers.size()));
}

TEST(SimulatedRate, ASurveyedFilmMeetsItsRateAtANearlySteadyQuantiser) {
  for (uint32_t seed = 1; seed <= 3; ++seed) {
    const Recording film = random_film(seed);
    for (const bool is_exact : {true, false}) {
      const double rate = steady_bitrate(film, 26);
      const Simulation simulation =
          simulate({.bits_per_second = rate, .qp = 35, .is_exact = is_exact}, film, {.surveys = true});
      EXPECT_NEAR(bitrate_of(simulation, film) / rate, 1, is_exact ? 0.01 : 0.03) << seed;
      EXPECT_LT(distance_from(26, quantisers_of(simulation, film)), 1.3) << seed;
      EXPECT_THAT(simulation.warnings, IsEmpty()) << seed;
    }
  }
}

TEST(SimulatedRate, APipeStaysNearItsRateAndItsQuantiser) {
  for (uint32_t seed = 1; seed <= 3; ++seed) {
    const Recording film = random_film(seed);
    const double rate = steady_bitrate(film, 26);
    const Simulation simulation = simulate({.bits_per_second = rate, .qp = 30}, film, {});
    EXPECT_NEAR(bitrate_of(simulation, film) / rate, 1, 0.12) << seed;
    EXPECT_LT(distance_from(26, quantisers_of(simulation, film)), 4) << seed;
  }
}

TEST(SimulatedRate, WhatBlackFramesSaveIsSpentSlowly) {
  const Recording film = film_of({black_shot(30), {.groups = 60, .bits = 2000}});
  const double rate = steady_bitrate(film_of({{.groups = 60, .bits = 2000}}), 30);
  for (const bool low_delay : {false, true}) {
    const Simulation simulation = simulate({.bits_per_second = rate, .qp = 30, .low_delay = low_delay}, film, {});
    const auto [finest, coarsest] = std::ranges::minmax(quantisers_of(simulation, film));
    EXPECT_GT(finest, 10) << low_delay;
    EXPECT_LT(coarsest, 32) << low_delay;
  }
}

TEST(SimulatedRate, ADebtIsNotRepaidAtAnyPrice) {
  // The forecast hides nine tenths of the bits, until the debt is too large to make good.
  const Recording film = film_of({{.groups = 20, .bits = 500}, {.groups = 2, .bits = 500, .bias = 10}, {2, 500}});
  const double rate = steady_bitrate(film, 30);
  const Simulation simulation = simulate({.bits_per_second = rate, .qp = 30}, film, {});
  EXPECT_LT(std::ranges::max(quantisers_of(simulation, film)), 40);
  EXPECT_THAT(simulation.warnings, testing::Contains(HasSubstr("one pass could not get closer")));
}

TEST(SimulatedRate, TheBufferNeverRunsDryAndThreadsChangeNothing) {
  int retries = 0;
  for (uint32_t seed = 1; seed <= 4; ++seed) {
    Recording film = random_film(seed);
    film.resize(500);
    for (size_t i = 50; i < film.size(); i += 67) film[i].bits = film[i].bits * 6;
    const double rate = steady_bitrate(film, 28);
    const double size = rate * (seed % 2 == 0 ? 0.2 : 1);
    const RateTarget target{seed > 2 ? std::optional(0.8 * rate) : std::nullopt, 24, {size, rate}};
    const Simulation simulation = simulate(target, film, {.surveys = seed == 4});
    double fullness = 0.9 * size;
    for (size_t i = 0; i < film.size(); ++i) {
      ASSERT_LE(simulation.frames[i].bits, fullness) << "seed " << seed << ", frame " << i;
      fullness = std::min(fullness - simulation.frames[i].bits + rate * film[i].forecast.seconds, size);
    }
    EXPECT_EQ(quantisers_of(simulate(target, film, {.surveys = seed == 4, .most_under_way = 40}), film),
              quantisers_of(simulation, film))
        << seed;
    retries += simulation.retries;
  }
  EXPECT_GT(retries, 0);
}

TEST(SimulatedRate, ACapActsOnlyWhereItMustAndTheWarningSaysWhere) {
  const Recording film =
      film_of({{.groups = 25, .bits = 500}, {.groups = 10, .bits = 10000}, {.groups = 25, .bits = 500}});
  const Simulation simulation = simulate({.qp = 30, .buffer = {100000, 100000}}, film, {});
  EXPECT_EQ(simulation.frames[100].qp, 30);
  EXPECT_GT(simulation.frames[240].qp, 42);
  EXPECT_EQ(simulation.frames[400].qp, 30);
  EXPECT_THAT(simulation.warnings,
              ElementsAre(AllOf(HasSubstr("starved of bits at 7.7-11.5 s (frames 192-287)"), HasSubstr("--maxrate"))));
}

TEST(SimulatedRate, AMissIsPutDownToItsCause) {
  const Recording film = film_of({black_shot(15), {.groups = 15, .bits = 2000}});
  const auto warnings = [&](double rate, const Buffer& buffer) {
    return simulate({.bits_per_second = rate, .qp = 30, .buffer = buffer}, film, {.surveys = true}).warnings;
  };
  EXPECT_THAT(warnings(steady_bitrate(film, 60), {}), ElementsAre(HasSubstr("needs more even at --qp 51")));
  EXPECT_THAT(warnings(2 * steady_bitrate(film, kFinestQp), {}), ElementsAre(HasSubstr("needs less even at")));
  EXPECT_THAT(warnings(1e5, {1e5, 1e5}), ElementsAre(HasSubstr("the buffer limit held it back")));
  EXPECT_THAT(warnings(1e5, {}), IsEmpty());
}

}  // namespace
}  // namespace zoe::test
