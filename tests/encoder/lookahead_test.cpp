#include <gmock/gmock.h>

#include <cmath>
#include <deque>

#include "encoder/lookahead/gop_planner.h"
#include "encoder/lookahead/importance.h"
#include "encoder/lookahead/temporal_filter.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

using ::testing::ElementsAre;
using ::testing::FloatNear;

EncoderConfiguration configuration_of(const Geometry& geometry, const std::string& words) {
  return {{.geometry = geometry, .frame_rate = {25, 1}}, settings_of(words)};
}

std::vector<SourcePointer> sources_of(const Scene& scene, int frames) {
  SourceFactory factory(scene.geometry, best_cpu_level());
  std::vector<SourcePointer> sources(frames);
  for (int index = 0; index < frames; ++index) sources[index] = factory.make(scene.picture(index));
  return sources;
}

struct Footage {
  int frames = 0;
  double novelty = 0;  ///< Of any frame against any other.
  int cut = -1;
};

/// The frames in coding order, as "I0 P2 b1". A small letter is a frame that is no reference.
std::string plan_of(const std::string& words, const Footage& footage) {
  const EncoderConfiguration configuration = configuration_of({64, 48}, words);
  GopPlanner planner(configuration);
  std::string plan;
  const auto spell = [&](const std::vector<FrameGroup>& groups) {
    for (const FrameGroup& group : groups) {
      for (const FrameHeader& header : group) {
        const char* letters = header.is_reference ? "IPB" : "ipb";
        plan +=
            (plan.empty() ? "" : " ") + (letters[static_cast<int>(header.type)] + std::to_string(header.display_index));
      }
    }
  };
  for (int index = 0; index < footage.frames; ++index)
    spell(planner.add(index == footage.cut ? Cut::kNewScene : Cut::kNone, [&](int64_t) { return footage.novelty; }));
  spell(planner.finish());
  return plan;
}

TEST(GopPlanner, CodesEachAnchorAndThenTheMiddlesOfItsSpan) {
  EXPECT_EQ(plan_of("bframes=7", {.frames = 11}), "I0 P8 B4 B2 b1 b3 B6 b5 b7 P10 b9");
  EXPECT_EQ(plan_of("bframes=3 no-b-pyramid", {.frames = 5}), "I0 P4 b1 b2 b3");
}

TEST(GopPlanner, SplitsASpanIntoEvenHalves) { EXPECT_EQ(plan_of("bframes=5", {.frames = 7}), "I0 P6 B4 B2 b1 b3 b5"); }

TEST(GopPlanner, EndsTheGroupBeforeACutButNotBeforeAnOpenKeyFrame) {
  EXPECT_EQ(plan_of("bframes=7", {.frames = 6, .cut = 3}), "I0 P2 b1 I3 P5 b4");
  EXPECT_EQ(plan_of("keyint=4", {.frames = 5}), "I0 I4 B2 b1 b3");
  EXPECT_EQ(plan_of("keyint=4 closed-gop", {.frames = 5}), "I0 P3 B1 b2 I4");
}

TEST(GopPlanner, DoublesThePyramidWhileItsEndsHaveEnoughInCommon) {
  EXPECT_THAT(plan_of("preset=fast", {.frames = 33, .novelty = 0.9}), ::testing::StartsWith("I0 P8 "));
  EXPECT_THAT(plan_of("preset=fast", {.frames = 33, .novelty = 0.3}), ::testing::StartsWith("I0 P16 "));
  EXPECT_THAT(plan_of("preset=fast", {.frames = 33, .novelty = 0}), ::testing::StartsWith("I0 P32 "));
}

struct Reliance {
  int frame;
  std::vector<int> references;
};

/// `structure` is in coding order, and so is the result.
std::vector<ImportanceMap> importance_in(const Scene& scene, const std::vector<Reliance>& structure) {
  const EncoderConfiguration configuration = configuration_of(scene.geometry, "preset=fast");
  const std::vector<SourcePointer> sources = sources_of(scene, static_cast<int>(structure.size()));
  std::deque<FrameAnalysis> analyses;
  std::vector<const FrameAnalysis*> view;
  Scheduler scheduler(1);
  for (const auto& [frame, indices] : structure) {
    std::vector<SourcePointer> references;
    references.reserve(indices.size());
    for (const int index : indices) references.push_back(sources[index]);
    const FrameHeader header{.type = std::array{FrameType::kI, FrameType::kP, FrameType::kB}[indices.size()],
                             .display_index = frame};
    view.push_back(&analyses.emplace_back(configuration, header, sources[frame], references));
    scheduler.wait(analyses.back().submit(scheduler, 0));
  }
  return propagate_importance(scene.geometry, view, 20);
}

std::vector<float> at_block(const std::vector<ImportanceMap>& maps, int column, int row) {
  std::vector<float> values(maps.size());
  std::ranges::transform(maps, values.begin(), [&](const ImportanceMap& map) { return map.at(column, row); });
  return values;
}

auto about(float value) { return FloatNear(value, 0.01F); }

TEST(Importance, OfAStillCountsTheFramesThatInheritABlock) {
  const std::vector maps = importance_in({}, {{0, {}}, {1, {0}}, {2, {1}}, {3, {2}}});
  EXPECT_THAT(at_block(maps, 1, 1), ElementsAre(about(4), about(3), about(2), about(1)));
}

TEST(Importance, OfABFrameIsSharedByItsReferences) {
  const std::vector maps = importance_in({}, {{0, {}}, {2, {0}}, {1, {0, 2}}});
  EXPECT_THAT(at_block(maps, 1, 1), ElementsAre(about(1 + 0.4F + 1.4F), about(1 + 0.4F), about(1)));
}

TEST(Importance, FollowsTheMotionAndEndsWhereABlockLeavesThePicture) {
  const Scene pan{.geometry = {160, 64}, .pan = {kSearchBlockSize, 0}};
  const std::vector maps = importance_in(pan, {{0, {}}, {1, {0}}, {2, {1}}});
  EXPECT_NEAR(maps[0].at(0, 1), 1, 0.01);
  EXPECT_NEAR(maps[0].at(1, 1), 2, 0.01);
  EXPECT_NEAR(maps[0].at(2, 1), 3, 0.01);
}

TEST(Importance, IsInheritedLessAsMoreOfTheResidualIsCoded) {
  const auto share = [](float inter_satd, float step) {
    return inherited_share({.intra = {.satd = 19.5F}, .inter = {.satd = inter_satd}, .references = 1}, step, 1, 0);
  };
  EXPECT_NEAR(share(0, 10), 1, 1e-6);
  EXPECT_NEAR(share(10, 10), 0.5, 1e-6);
  EXPECT_NEAR(share(10, 0.01F), 0.15, 1e-3);
  EXPECT_NEAR(share(20, 10), 0, 1e-6);
}

/// Away from the edges, where a pan brings in what no neighbour has.
double inner_squared_error(const Picture& a, const Picture& b) {
  const BlockRect inner{16, 16, a.geometry().width - 32, a.geometry().height - 32};
  double sum = 0;
  for (int y = inner.y; y < inner.bottom(); ++y) {
    for (int x = inner.x; x < inner.right(); ++x)
      sum += std::pow(a.plane<uint8_t>(0)(x, y) - b.plane<uint8_t>(0)(x, y), 2);
  }
  return sum / inner.area();
}

/// The squared error against `wanted` of frame 1, once it has been filtered with frames 0 and 2.
double error_after_filtering(const std::vector<SourcePointer>& sources, double qp, const Picture& wanted,
                             const ImportanceMap& importance = {}, const std::string& words = "preset=fast") {
  const EncoderConfiguration configuration = configuration_of(wanted.geometry(), words);
  SourceFactory factory(wanted.geometry(), best_cpu_level());
  TemporalFilter filter(configuration, sources[1], {sources[0], sources[2]}, 0, importance);
  Scheduler scheduler(1);
  scheduler.wait(filter.submit(scheduler, 0, factory, {}, qp));
  return inner_squared_error(filter.output(), wanted);
}

TEST(TemporalFilter, LeavesAThirdOfTheNoiseOfThreeFramesAlongTheMotion) {
  const Scene clean{.geometry = {128, 96}, .pan = {3, -2}};
  Scene noisy = clean;
  noisy.noise = 4;
  const double noise = inner_squared_error(*noisy.picture(1), *clean.picture(1));
  EXPECT_NEAR(error_after_filtering(sources_of(noisy, 3), 40, *clean.picture(1)) / noise, 1.0 / 3, 0.04);
}

TEST(TemporalFilter, ChangesLessOfABlockThatNothingLeansOn) {
  const Scene noisy{.geometry = {128, 96}, .noise = 4};
  const auto change_at = [&](float importance) {
    return error_after_filtering(sources_of(noisy, 3), 40, *noisy.picture(1),
                                 ImportanceMap(noisy.geometry, importance));
  };
  EXPECT_LT(change_at(1), change_at(6) / 2);
}

TEST(TemporalFilter, FollowsQuartersThatMoveApart) {
  const Geometry geometry{128, 96};
  SourceFactory factory(geometry, best_cpu_level());
  std::vector<SourcePointer> sources;
  for (const double shift : {0.5, 0.0, 0.5}) {
    sources.push_back(factory.make(paint(geometry, [shift](int, int x, int y) {
      const double u = x + (y / 8 % 2 == 0 ? shift : -shift);
      return static_cast<int>(128 + 60 * std::sin(0.4 * u) + 30 * std::sin(0.3 * y));
    })));
  }
  const auto blur_at = [&](const std::string& words) {
    return error_after_filtering(sources, 40, sources[1]->picture(), {}, words);
  };
  EXPECT_LT(blur_at("preset=medium"), blur_at("preset=fast") / 2);
}

TEST(TemporalFilter, KeepsNoiseThatTheQuantiserWouldKeep) {
  const Scene noisy{.geometry = {128, 96}, .noise = 4};
  EXPECT_EQ(error_after_filtering(sources_of(noisy, 3), 2, *noisy.picture(1)), 0);
}

TEST(TemporalFilter, LeavesASmoothSurfaceAsItIsWhenItsLightChanges) {
  const Geometry geometry{128, 96};
  SourceFactory factory(geometry, best_cpu_level());
  std::vector<SourcePointer> sources;
  for (const int light : {100, 106, 100})
    sources.push_back(factory.make(paint(geometry, [light](int, int, int) { return light; })));
  EXPECT_EQ(error_after_filtering(sources, 32, sources[1]->picture()), 0);
}

TEST(TemporalFilter, TakesNextToNothingFromOtherScenes) {
  const Scene scenes{.geometry = {128, 96}, .cuts = {1, 2}};
  // With no other neighbour to go by, a little of their difference passes for noise.
  EXPECT_LT(error_after_filtering(sources_of(scenes, 3), 22, *scenes.picture(1)), 0.75);
}

}  // namespace
}  // namespace zoe::test
