#include "lab/motion/experiment.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/scene.h"

namespace zoe::motion {
namespace {

using test::Scene;
using testing::ElementsAre;

FramePair pair_of(const Picture& previous, const Picture& current) {
  return {std::make_shared<Pyramid>(previous), std::make_shared<Pyramid>(current)};
}

FramePair pair_of(const Scene& scene) { return pair_of(*scene.picture(0), *scene.picture(1)); }

template <class Function>
Picture painted(Size size, Function sample_at) {
  Picture picture({size.width, size.height, ChromaFormat::kGrey});
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) picture.plane<uint8_t>(0)(x, y) = static_cast<uint8_t>(sample_at(x, y));
  }
  return picture;
}

/// A smooth hill in the middle of 80x80 pixels, so that the middle block's cost surface has one valley.
Picture hill(Displacement shift) {
  return painted({80, 80}, [&](int x, int y) { return 250 - 3 * std::hypot(x + shift.x - 40, y + shift.y - 40); });
}

constexpr size_t kMiddleBlock = 12;

Tally tally_of(const Search& search, const Picture& first, const Picture& second) {
  Experiment experiment({{search.method}, {search.range}, {search.block}}, first.geometry());
  experiment.add(first);
  experiment.add(second);
  return experiment.tallies().at(0);
}

TEST(MotionSearch, TheFullSearchFindsAPanAtEveryBlockSizeAndDepth) {
  for (const int bit_depth : {8, 10}) {
    const FramePair frames = pair_of({.geometry = {141, 135, ChromaFormat::k420, bit_depth}, .pan = {5, -3}});
    for (const int block : {4, 8, 16, 32, 64}) {
      int inside = 0;
      int found = 0;
      for (const Match& match : frames.search({SearchMethod::kFull, 6, block}).matches) {
        if (match.rect.right() + 5 > 141 || match.rect.y < 3 || match.rect.bottom() > 135) continue;
        ++inside;
        found += match.vector == Displacement{5, -3};
        EXPECT_EQ(match.sad, 0);
      }
      EXPECT_GT(found, 0.95 * inside) << block;  // A small block may match as well elsewhere.
    }
  }
}

TEST(MotionSearch, AnObjectHasItsOwnVector) {
  const Scene scene{.geometry = {96, 64}, .pan = {1, 0}, .objects = {{{28, 18, 32, 32}, {4, -2}}}};
  const VectorField field = pair_of(scene).search({SearchMethod::kFull, 7, 16});
  EXPECT_EQ(field.matches[0].vector, (Displacement{1, 0}));
  EXPECT_EQ(field.matches[6 + 2].vector, (Displacement{-4, 2}));
}

TEST(MotionSearch, EveryMethodReachesTheBottomOfOneValleyAndKeepsToItsRange) {
  const FramePair frames = pair_of(hill({}), hill({6, -4}));
  for (const SearchMethod method : Plan{}.methods) {
    EXPECT_EQ(frames.search({method, 7, 16}).matches[kMiddleBlock].vector, (Displacement{6, -4}))
        << method_name(method);
    for (const Match& match : frames.search({method, 3, 16}).matches) {
      EXPECT_LE(std::max(std::abs(match.vector.x), std::abs(match.vector.y)), 3) << method_name(method);
    }
  }
}

TEST(MotionSearch, PointsAreThoseOfTheTextbooksAndATieGoesToZero) {
  const Picture flat = painted({32, 32}, [](int, int) { return 9; });
  std::vector<double> points;
  for (const SearchMethod method : Plan{}.methods) {
    points.push_back(tally_of({method, 7, 16}, flat, flat).points_per_block());
    EXPECT_EQ(pair_of(flat, flat).search({method, 7, 16}).matches[3].vector, Displacement{}) << method_name(method);
  }
  EXPECT_THAT(points, ElementsAre(15 * 15, 1 + 3 * 8, 9 + 4, 7 + 8, 5 * 5 + 9 + 9));
  EXPECT_EQ(tally_of({SearchMethod::kThreeStep, 8, 16}, flat, flat).points_per_block(), 1 + 3 * 8);
}

TEST(MotionSearch, ADiamondThatMovesCountsOnlyItsNewPoints) {
  const FramePair frames = pair_of(hill({}), hill({4, 0}));
  const Search search{SearchMethod::kDiamond, 7, 16};
  const Match match = frames.search(search).matches[kMiddleBlock];
  EXPECT_EQ(match.points, 9 + 5 + 5 + 4);
  EXPECT_THAT(frames.trails(search, match.rect)[0].centres,
              ElementsAre(Displacement{0, 0}, Displacement{2, 0}, Displacement{4, 0}, Displacement{4, 0}));
}

TEST(MotionTally, PsnrAndEntropyAreOfTheVisibleResidual) {
  const Picture before = painted({20, 6}, [](int, int) { return 100; });
  const Picture after = painted({20, 6}, [](int x, int) { return x < 10 ? 100 : (x < 15 ? 104 : 98); });
  const Tally tally = tally_of({SearchMethod::kFull, 2, 16}, before, after);
  EXPECT_NEAR(tally.psnr(), 10 * std::log10(255 * 255 / 5.0), 1e-9);
  EXPECT_DOUBLE_EQ(tally.residual_entropy(), 1.5);
  EXPECT_EQ(tally.vector_entropy(), 0);
}

/// Two blocks, each with a dot. That of the second moves, and no slope leads to it.
Picture dots(int second_x) {
  return painted({32, 16}, [&](int x, int y) { return y == 8 && (x == 4 || x == second_x) ? 200 : 0; });
}

TEST(MotionTally, CountsTheVectorsBitsAndTheBlocksThatMissedTheBest) {
  const Tally full = tally_of({SearchMethod::kFull, 7, 16}, dots(21), dots(26));
  EXPECT_TRUE(std::isinf(full.psnr()));
  EXPECT_EQ(full.vector_entropy(), 1);
  EXPECT_DOUBLE_EQ(full.bits_per_sample(), 1.0 / 256);
  EXPECT_EQ(full.found_best(), 1);
  EXPECT_EQ(tally_of({SearchMethod::kDiamond, 7, 16}, dots(21), dots(26)).found_best(), 0.5);
}

TEST(MotionExperiment, EachFrameIsPredictedFromTheOneBefore) {
  Experiment experiment({.methods = {SearchMethod::kFull}, .ranges = {1, 2}, .shown_frame = 2}, dots(0).geometry());
  for (const int x : {20, 22, 23, 25}) experiment.add(dots(x));
  EXPECT_LT(experiment.tallies()[0].psnr(), 30);
  EXPECT_TRUE(std::isinf(experiment.tallies()[1].psnr()));
  EXPECT_NEAR(experiment.without_motion().psnr(), 10 * std::log10(255 * 255 * 512 / (2 * 200 * 200.0)), 1e-9);
  EXPECT_EQ(experiment.shown_frames().current().plane<uint8_t>(0)(23, 8), 200);
}

}  // namespace
}  // namespace zoe::motion
