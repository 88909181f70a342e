#include <gmock/gmock.h>

#include <random>

#include "encoder/lookahead/noise_estimate.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

constexpr Geometry kNoisyGeometry{192, 128};

NoiseEstimate noise_between(const std::shared_ptr<Picture>& picture, const std::shared_ptr<Picture>& other) {
  SourceFactory factory(kNoisyGeometry, best_cpu_level());
  const SourcePointer source = factory.make(picture);
  std::deque<FieldSearch> searches;
  FieldSearch& search =
      searches.emplace_back(source, factory.make(other), SearchMethod::kHierarchical, 8, best_cpu_level());
  search.prepare();
  for (int band = 0; band < band_count(kNoisyGeometry); ++band) search.search_band(band);
  return estimate_noise(source->picture(), searches);
}

/// Grey, with noise that is even up to a reach in luma and in chroma.
std::shared_ptr<Picture> noisy_grey(std::mt19937& random, int luma_reach, int chroma_reach) {
  return paint(kNoisyGeometry, [&](int plane, int, int) {
    const int reach = plane == 0 ? luma_reach : chroma_reach;
    return 110 + static_cast<int>(random() % (2 * reach + 1)) - reach;
  });
}

TEST(NoiseEstimate, MeasuresEachPlane) {
  std::mt19937 random(1);
  const auto first = noisy_grey(random, 6, 3);
  const NoiseEstimate noise = noise_between(first, noisy_grey(random, 6, 3));
  EXPECT_NEAR(noise.usual_luma_variance, 14, 2.5);
  EXPECT_NEAR(noise.chroma_variances[1], 4, 0.6);
  EXPECT_EQ(noise.roughness, 1);
}

TEST(NoiseEstimate, DoesNotTakeAChangeOfLightForNoise) {
  const auto lit = [](int light) {
    return paint(kNoisyGeometry, [light](int, int x, int) { return 110 + (x < 96 ? light : -light); });
  };
  const NoiseEstimate noise = noise_between(lit(0), lit(4));
  EXPECT_LT(noise.usual_luma_variance, 0.1);
  EXPECT_LT(noise.roughness, 0.1);
}

/// The quantiser of the leaves less that of the key frame.
double cascade_of(const Encoded& encoded) {
  return encoded.displayed().at(1)->mean_qp - encoded.displayed()[0]->mean_qp;
}

TEST(Noise, DoesNotHideThatAFaintStillSceneIsWorthCodingWell) {
  std::mt19937 random(2);
  Clip clip;
  for (int frame = 0; frame < 9; ++frame) clip.push_back(noisy_grey(random, 5, 2));
  EXPECT_GT(cascade_of(encode(clip, "preset=fast qp=34 disable=scene-cut")), 6);
}

TEST(TuneVisual, EvensQualityOutOverTheFramesAndFavoursWhatIsFlatAndDark) {
  const Clip clip = clip_of(busy_scene({96, 64}), 9);
  EXPECT_LT(cascade_of(encode(clip, "preset=fast tune=visual")), cascade_of(encode(clip, "preset=fast")) - 1);

  std::mt19937 random(3);
  const auto halves = paint({128, 64}, [&](int plane, int x, int) {
    return plane > 0 ? 128 : (x < 64 ? 30 + static_cast<int>(random() % 9) : 150 + static_cast<int>(random() % 60));
  });
  const DecodedFrame frame =
      decode(encode({halves}, "preset=fast qp=10 tune=visual").stream, {.threads = 1, .inspect = true}).frames.at(0);
  EXPECT_LE(frame.inspection->blocks.front().qp + 4, frame.inspection->blocks.back().qp);
}

}  // namespace
}  // namespace zoe::test
