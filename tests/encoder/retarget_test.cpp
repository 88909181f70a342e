#include <gmock/gmock.h>

#include "encoder/lookahead/wishes.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

constexpr Geometry kTwoBands{64, 2 * kBandHeight};

std::shared_ptr<Picture> picture_of(const std::function<int(int plane, int x, int y)>& sample) {
  std::shared_ptr<Picture> picture = paint(kTwoBands, sample);
  picture->extend_borders();
  return picture;
}

std::shared_ptr<Picture> flat(int level) {
  return picture_of([level](int, int, int) { return level; });
}

Heir heir_with(std::shared_ptr<Picture> wishes, const Loan& loan) {
  const auto claims = std::make_shared<Claims>();
  claims->wishes = std::move(wishes);
  claims->loans[1].resize(band_count(kTwoBands));
  claims->loans[1][loan.rect.y / kBandHeight].add(loan);
  return {claims, 1};
}

/// Of a frame whose importance is 4, and that is expected to come out darker by `error`.
Picture wishes_of(int error, const std::vector<Heir>& heirs) {
  Picture wishes(kTwoBands);
  for (int band = 0; band < band_count(kTwoBands); ++band)
    gather_wishes(best_cpu_level(), {*flat(100), *flat(100 - error), ImportanceMap(kTwoBands, 4)}, heirs, band, wishes);
  return wishes;
}

/// In levels of the video.
double wish_at(const Picture& wishes, int plane, int x, int y) {
  return kWishUnit * static_cast<float>(wishes.plane<uint8_t>(plane)(x, y) - kMidGrey<uint8_t>);
}

TEST(Wishes, AFramesOwnErrorCountsOnceAgainstItsImportance) { EXPECT_EQ(wish_at(wishes_of(10, {}), 0, 5, 70), 2.5); }

TEST(Wishes, GoBackToWhereABlockCameFromAlsoInAnotherBand) {
  const Loan loan{{16, 80, 16, 16}, {20 * kPixel, -24 * kPixel}, {2, 1}};
  const Picture wishes = wishes_of(0, {heir_with(flat(128 + 40), loan)});
  for (int y = 0; y < kTwoBands.height; ++y) {
    for (int x = 0; x < kTwoBands.width; ++x) {
      const bool was_lent = x >= 36 && x < 52 && y >= 56 && y < 72;
      ASSERT_EQ(wish_at(wishes, 0, x, y), was_lent ? 10 : 0) << x << ", " << y;
      ASSERT_EQ(wish_at(wishes, 2, x / 2, y / 2), was_lent ? 5 : 0) << x << ", " << y;
    }
  }
}

TEST(Wishes, UndoTheFractionOfAVector) {
  const auto ramp = picture_of([](int, int x, int) { return std::min(8 * x, 255); });
  const Picture wishes = wishes_of(0, {heir_with(ramp, {{8, 0, 16, 16}, {kPixel / 4, 0}, {4, 4}})});
  EXPECT_EQ(wish_at(wishes, 0, 16, 8), -1);
}

TEST(Wishes, OfTwoHeirsAddUpAndThoseFromOutsideThePictureAreDropped) {
  const Loan inside{{0, 0, 16, 16}, {}, {2, 2}};
  const Loan outside{{0, 0, 16, 16}, {-1000 * kPixel, 0}, {2, 2}};
  const Picture wishes = wishes_of(
      0, {heir_with(flat(128 + 40), inside), heir_with(flat(128 - 16), inside), heir_with(flat(255), outside)});
  EXPECT_EQ(wish_at(wishes, 0, 0, 0), 6);
}

/// Plus or minus one, in no order, for each square of 4x4.
int ripple_at(int x, int y) { return (x / 4 * 73 + y / 4 * 151) * (x / 4 + y / 4 + 7) % 13 < 6 ? 1 : -1; }

/// A still, with a ripple too faint to code on all frames but the two ends of the pyramid.
Clip rippled_still() {
  const auto still = Scene{.geometry = {128, 128}, .noise = 30}.picture(0);
  Clip clip;
  for (int frame = 0; frame < 9; ++frame) {
    const int height = frame % 8 == 0 ? 0 : 2;
    clip.push_back(paint({128, 128, ChromaFormat::kGrey}, [&](int, int x, int y) {
      return std::clamp(still->plane<uint8_t>(0)(x, y) + height * ripple_at(x, y), 0, 255);
    }));
  }
  return clip;
}

/// The height of the ripple in the coded key frame.
double ripple_in_key_frame(const std::string& words) {
  const EncodedFrame key = encode(rippled_still(), "qp=32 preset=fast bframes=7 " + words).frames.front();
  double sum = 0;
  for (int y = 0; y < 128; ++y) {
    for (int x = 0; x < 128; ++x)
      sum += (key.reconstruction->plane<uint8_t>(0)(x, y) - key.source->plane<uint8_t>(0)(x, y)) * ripple_at(x, y);
  }
  return sum / (128 * 128);
}

TEST(Retargeting, EachKindOfRoundMovesAReferenceTowardsItsHeirs) {
  EXPECT_NEAR(ripple_in_key_frame("temporal-strength=0"), 0, 0.15);
  EXPECT_NEAR(ripple_in_key_frame("disable=temporal-filter"), 1, 0.4);
  EXPECT_NEAR(ripple_in_key_frame("disable=temporal-filter,retarget enable=rehearsal"), 1, 0.4);
}

TEST(Retargeting, LeavesAlmostLosslessCodingAlone) {
  const Clip clip = clip_of(busy_scene({96, 64}), 9);
  EXPECT_GT(encode(clip, "qp=0").luma_psnr(), encode(clip, "qp=0 disable=retarget,rehearsal").luma_psnr() - 0.3);
}

TEST(Retargeting, LeavesTextAsItIs) {
  const Clip clip = screen_clip({96, 64}, 5);
  EXPECT_EQ(encode(clip, "").stream, encode(clip, "disable=retarget,rehearsal").stream);
}

TEST(Retargeting, GivesOneStreamForAnyThreadCountWhereTextAndVideoTakeTurns) {
  const Geometry geometry{136, 72};
  Clip clip;
  for (const Clip& part : {screen_clip(geometry, 3), clip_of(busy_scene(geometry), 10), screen_clip(geometry, 2),
                           clip_of(busy_scene(geometry, 2), 6)})
    clip.insert(clip.end(), part.begin(), part.end());
  for (const std::string words : {"bframes=3 disable=scene-cut", "preset=slow qp=36 keyint=8", "gop=IPPP"}) {
    const Encoded encoded = encode(clip, words);
    EXPECT_EQ(encode(clip, words + " threads=5").stream, encoded.stream) << words;
    EXPECT_THAT(mismatches(encoded, decode(encoded.stream)), ::testing::IsEmpty()) << words;
  }
}

TEST(Retargeting, HoldsBackOneGroupForEachRound) {
  const auto delay_of = [](const std::string& words) {
    return Encoder({.geometry = {8, 8}}, settings_of(words)).delay();
  };
  EXPECT_EQ(delay_of("bframes=15") - delay_of("bframes=15 disable=retarget,rehearsal"), 2 * 16);
}

}  // namespace
}  // namespace zoe::test
