#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "common/predict/reference_plane.h"
#include "encoder/lookahead/scene_cuts.h"
#include "encoder/search/gradient_fit.h"
#include "encoder/search/motion_field.h"
#include "encoder/search/scroll_finder.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

SourcePointer source_of(const std::shared_ptr<Picture>& picture) {
  return SourceFactory(picture->geometry(), best_cpu_level()).make(picture);
}

MotionField search(const Scene& scene, SearchMethod method, int range) {
  FieldSearch search(source_of(scene.picture(1)), source_of(scene.picture(0)), method, range, best_cpu_level());
  search.prepare();
  for (int band = 0; band < band_count(scene.geometry); ++band) search.search_band(band);
  return search.field();
}

/// The search's cost, worked out with none of its code.
template <class Pixel>
int oracle_cost(const Picture& picture, const Picture& reference, const BlockRect& rect, int dx, int dy) {
  const auto at = [](const Picture& from, int x, int y) -> int {
    return from.plane<Pixel>(0)(std::clamp(x, 0, from.geometry().width - 1),
                                std::clamp(y, 0, from.geometry().height - 1));
  };
  int cost = (kFieldPenalty << kExtraBits<Pixel>)*std::min(std::abs(dx) + std::abs(dy), 16);
  for (int y = rect.y; y < rect.bottom(); ++y) {
    for (int x = rect.x; x < rect.right(); ++x) cost += std::abs(at(picture, x, y) - at(reference, x + dx, y + dy));
  }
  return cost;
}

template <class Pixel>
void expect_full_search_to_equal_the_oracle(int range) {
  Scene scene = busy_scene({53, 37, ChromaFormat::kGrey, kBitDepth<Pixel>}, range);
  scene.noise = 12;
  const auto picture = scene.picture(1);
  const auto reference = scene.picture(0);
  const MotionField field = search(scene, SearchMethod::kFull, range);
  for (int row = 0; row < field.rows(); ++row) {
    for (int column = 0; column < field.columns(); ++column) {
      const auto cost = [&](int dx, int dy) {
        return oracle_cost<Pixel>(*picture, *reference, search_block(column, row), dx, dy);
      };
      int least = cost(0, 0);
      for (int dy = -range; dy <= range; ++dy) {
        for (int dx = -range; dx <= range; ++dx) least = std::min(least, cost(dx, dy));
      }
      const MotionVector found = field.at(column, row);
      EXPECT_EQ(cost(found.x / kPixel, found.y / kPixel), least) << "block " << column << ", " << row;
      EXPECT_LE(std::max(std::abs(found.x), std::abs(found.y)), range * kPixel);
    }
  }
}

TEST(MotionSearch, FullSearchEqualsABruteForceOracle) {
  for (const int range : {0, 1, 7, 32}) expect_full_search_to_equal_the_oracle<uint8_t>(range);
  expect_full_search_to_equal_the_oracle<uint16_t>(9);
}

/// Of the blocks away from the edges.
double share_equal_to(const MotionField& field, MotionVector wanted, int margin) {
  double equal = 0;
  for (int row = margin; row < field.rows() - margin; ++row) {
    for (int column = margin; column < field.columns() - margin; ++column)
      equal += field.at(column, row) == wanted ? 1 : 0;
  }
  return equal / ((field.rows() - 2 * margin) * (field.columns() - 2 * margin));
}

TEST(MotionSearch, EveryMethodRecoversAKnownPan) {
  const Scene scene{.geometry = {192, 128}, .pan = {4, -3}};
  for (const SearchMethod method : {SearchMethod::kFull, SearchMethod::kThreeStep, SearchMethod::kDiamond,
                                    SearchMethod::kHexagon, SearchMethod::kHierarchical}) {
    EXPECT_GE(share_equal_to(search(scene, method, 7), {4 * kPixel, -3 * kPixel}, 1), 0.9) << static_cast<int>(method);
  }
}

TEST(MotionSearch, TheHierarchicalSearchRecoversAFastPan) {
  const Scene scene{.geometry = {400, 256}, .pan = {-45, 26}};
  EXPECT_GE(share_equal_to(search(scene, SearchMethod::kHierarchical, 64), {-45 * kPixel, 26 * kPixel}, 4), 0.9);
}

TEST(MotionSearch, GradientStepsFindAFractionOfAPixel) {
  const Scene scene{.geometry = {96, 96}, .pan = {0.375, -0.25}};
  const Kernels<uint8_t>& kernels = kernels_for<uint8_t>(best_cpu_level());
  const auto picture = scene.picture(1);
  const auto previous = scene.picture(0);
  const BlockRect rect{32, 32, 32, 32};
  std::vector<uint8_t> samples(rect.area() + 64);
  MotionVector vector;
  for (int step = 0; step < 3; ++step) {
    ReferencePlane<uint8_t>(kernels, *previous, 0).fetch(rect, vector, {samples.data(), rect.width});
    vector = vector + GradientFit(kernels, std::as_const(*picture).plane<uint8_t>(0).at(rect),
                                  {samples.data(), rect.width}, rect.size())
                          .shift();
  }
  EXPECT_NEAR(vector.x, 6, 1);
  EXPECT_NEAR(vector.y, -4, 1);
}

std::vector<InspectedVector> coded_vectors(const Clip& clip, const std::string& words) {
  std::vector<InspectedVector> vectors;
  for (const DecodedFrame& frame : decode(encode(clip, words).stream, {.threads = 1, .inspect = true}).frames) {
    for (const InspectedBlock& block : frame.inspection->blocks)
      vectors.insert(vectors.end(), block.vectors.begin(), block.vectors.end());
  }
  return vectors;
}

TEST(MotionSearch, NoCodedVectorIsOverTheRange) {
  for (const Clip& clip : {clip_of({.geometry = {96, 64}, .pan = {2.25, -1.5}}, 6), screen_clip({96, 64}, 3)}) {
    for (const int range : {0, 2, 5}) {
      double longest = 0;
      for (const InspectedVector& vector : coded_vectors(clip, "qp=34 range=" + std::to_string(range))) {
        longest = std::max({longest, std::abs(vector.x), std::abs(vector.y)});
      }
      EXPECT_LE(longest, range);
    }
  }
}

TEST(MotionSearch, VectorsKeepToTheirPrecision) {
  const Clip clip = clip_of({.geometry = {96, 64}, .pan = {1.25, 0.5}}, 6);
  const auto finer_than = [&](const char* subpel, double unit) {
    const std::vector vectors = coded_vectors(clip, std::string("preset=fast subpel=") + subpel);
    return std::count_if(vectors.begin(), vectors.end(), [&](const InspectedVector& v) {
      return std::fmod(v.x, unit) != 0 || std::fmod(v.y, unit) != 0;
    });
  };
  EXPECT_EQ(finer_than("full", 1), 0);
  EXPECT_EQ(finer_than("half", 0.5), 0);
  EXPECT_GT(finer_than("half", 1), 0);
  EXPECT_GT(finer_than("quarter", 0.5), 0);
}

// The pan is beyond a three-step search, which has no start but zero. Any other stage would follow it.
TEST(MotionSearch, WithMeOnlyEveryVectorIsOneThatTheNamedSearchFound) {
  const Scene scene{.geometry = {192, 128}, .pan = {21, -13}};
  const MotionField field = search(scene, SearchMethod::kThreeStep, 32);
  const auto is_in_field = [&](const BlockRect& rect, const InspectedVector& vector) {
    bool is_found = false;
    for (int y = rect.y; y < rect.bottom(); y += kMinBlockSize) {
      for (int x = rect.x; x < rect.right(); x += kMinBlockSize) {
        const MotionVector found = field.at(x / kSearchBlockSize, y / kSearchBlockSize);
        is_found |=
            std::abs(vector.x * kPixel - found.x) <= 2 * kPixel && std::abs(vector.y * kPixel - found.y) <= 2 * kPixel;
      }
    }
    return is_found;
  };
  const auto other_vectors = [&](const std::string& more) {
    const Encoded encoded = encode(clip_of(scene, 2), "preset=fast me=three-step range=32 " + more);
    const DecodedFrame frame = decode(encoded.stream, {.threads = 1, .inspect = true}).frames.at(1);
    int count = 0;
    for (const InspectedBlock& block : frame.inspection->blocks) {
      for (const InspectedVector& vector : block.vectors) count += is_in_field(block.rect, vector) ? 0 : 1;
    }
    return count;
  };
  EXPECT_GT(other_vectors(""), 0);
  EXPECT_EQ(other_vectors("me-only"), 0);
}

TEST(MotionSearch, PointsCountEveryStage) {
  const Clip clip = clip_of(busy_scene({96, 64}), 2);
  const EncodedFrame usual = encode(clip, "me=full range=2").frames.at(1);
  EXPECT_EQ(usual.search_blocks, 6 * 4);
  EXPECT_NEAR(static_cast<double>(usual.me_points) / 24, 5 * 5, 1);
  const EncodedFrame alone = encode(clip, "me=full range=2 me-only").frames.at(1);
  EXPECT_EQ(alone.me_points, usual.me_points);
  EXPECT_GE(alone.search_points, alone.me_points + 2 * alone.search_blocks);
  EXPECT_GT(usual.search_points, alone.search_points + 4 * alone.search_blocks);
}

/// Print that never repeats, beside a still margin, scrolled by `offset`. Slight noise leaves no exact match.
std::shared_ptr<Picture> page_at(Displacement offset) {
  constexpr int kDotsInRow = 512;
  std::vector<bool> is_inked(size_t{kDotsInRow} * kDotsInRow);
  std::mt19937 random(1);
  std::generate(is_inked.begin(), is_inked.end(), [&] { return random() % 3 == 0; });
  random.discard(offset.x + offset.y);
  return paint({384, 400, ChromaFormat::kGrey}, [&](int, int x, int y) {
    const Displacement at = Displacement{x, y} + (x < 80 ? Displacement{} : offset);
    return (is_inked[at.y / 2 * kDotsInRow + at.x / 2] ? 30 : 220) + static_cast<int>(random() % 4);
  });
}

std::vector<std::pair<int, int>> scrolls_of(Displacement offset, int range) {
  std::vector<std::pair<int, int>> found;
  for (const Displacement scroll : find_scrolls(*page_at(offset), *page_at({}), range, best_cpu_level()))
    found.emplace_back(scroll.x, scroll.y);
  return found;
}

TEST(Scrolls, AreFoundInNoisyTextUpToTheRange) {
  using ::testing::ElementsAre;
  using ::testing::Pair;
  EXPECT_THAT(scrolls_of({0, 213}, kWidestRange), ElementsAre(Pair(0, 213)));
  EXPECT_THAT(scrolls_of({131, 0}, kWidestRange), ElementsAre(Pair(131, 0)));
  EXPECT_THAT(scrolls_of({0, 213}, 200), ElementsAre());
  EXPECT_THAT(scrolls_of({0, 507}, kWidestRange), ElementsAre());
  EXPECT_THAT(scrolls_of({}, kWidestRange), ElementsAre());
}

TEST(Scrolls, AreNoSceneCutsAndCostOnlyWhatComesIntoView) {
  const Clip clip{page_at({}), page_at({0, 200})};
  const Encoded encoded = encode(clip, "preset=veryfast qp=30");
  EXPECT_EQ(encoded.types(), "IP");
  const Encoded blind = encode(clip, "preset=veryfast qp=30 disable=repeat-search,scene-cut");
  const auto bytes = [](const Encoded& of) { return static_cast<double>(of.frames.at(1).packet.size()); };
  EXPECT_LT(bytes(encoded) / bytes(blind), 0.6);
}

TEST(SceneCuts, AreFoundAmongFlashesFadesAndFastPans) {
  const Scene scene{.geometry = {160, 96}, .pan = {9, 2}, .noise = 2, .cuts = {12, 30}};
  std::vector<SourcePointer> frames;
  for (int index = 0; index < 36; ++index) {
    const auto plain = scene.picture(index);
    const int flash = index == 5 ? 255 : (index == 8 ? 70 : 0);
    const int fade = index >= 16 && index < 26 ? 26 - index : 10;
    frames.push_back(source_of(paint({160, 96, ChromaFormat::kGrey}, [&](int, int x, int y) {
      return plain->plane<uint8_t>(0)(x, y) * (index >= 26 && index < 30 ? 1 : fade) / 10 + flash;
    })));
  }
  std::vector<int> cuts;
  for (int index = 1; index < 36; ++index) {
    const auto now = frames.begin() + index;
    if (is_scene_cut({now - std::min(index, kSceneCutReach), now}, {now, now + std::min(36 - index, kSceneCutReach)},
                     best_cpu_level()))
      cuts.push_back(index);
  }
  EXPECT_THAT(cuts, ::testing::ElementsAre(12, 30));
}

}  // namespace
}  // namespace zoe::test
