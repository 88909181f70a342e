#include <gmock/gmock.h>

#include <random>

#include "encoder/setup/picture_traits.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

constexpr Geometry kScreenGeometry{256, 192};

/// Black marks on white, which no other slide shares.
int slide_at(int slide, int x, int y) {
  uint32_t hash = (slide * 7919 + y / 2) * 0x9e3779b1U + x / 3;
  for (int round = 0; round < 2; ++round) hash = (hash ^ hash >> 15) * 0x85ebca6bU;
  return y % 16 < 10 && hash >> 29 == 0 ? 16 : 235;
}

/// Each slide is shown for ten frames.
Clip talk(std::initializer_list<int> slides) {
  Clip clip;
  for (const int slide : slides)
    clip.insert(clip.end(), 10, paint(kScreenGeometry, [&](int plane, int x, int y) {
                  return plane > 0 ? 128 : slide_at(slide, x, y);
                }));
  return clip;
}

TEST(Screens, ASlideThatComesBackCostsLittle) {
  for (const std::string words : {"preset=veryfast", "preset=veryfast low-delay"}) {
    const Encoded encoded = encode(talk({1, 2, 3, 1, 2}), words);
    const auto bytes = [&](int frame) { return encoded.displayed().at(frame)->info.bytes; };
    EXPECT_LT(bytes(30), bytes(20) / 5) << words;
    EXPECT_LT(bytes(40), bytes(20) / 5) << words;
    EXPECT_THAT(mismatches(encoded, decode(encoded.stream, {.threads = 2})), testing::IsEmpty());
  }
}

TEST(Screens, NothingIsRecalledAcrossAKeyFrame) {
  const Encoded encoded = encode(talk({1, 2, 2, 1}), "preset=veryfast keyint=25");
  EXPECT_THAT(encoded.displayed().at(30)->info.references, testing::Each(testing::Ge(25)));
  const Decoded decoded = decode(encoded.stream, {.threads = 1, .first_frame = 30});
  EXPECT_EQ(raw_bytes(*decoded.frames.at(0).picture), raw_bytes(*encoded.displayed()[30]->reconstruction));
}

TEST(Screens, APalettePaysOnSharpMarks) {
  const Clip clip{talk({1}).front()};
  const Encoded with = encode(clip, "preset=fast");
  const Encoded without = encode(clip, "preset=fast disable=palette");
  EXPECT_LT(with.stream.size(), without.stream.size() * 11 / 10);
  EXPECT_GT(with.luma_psnr(), without.luma_psnr() + 6);
  EXPECT_THAT(mismatches(with, decode(with.stream)), testing::IsEmpty());
}

TEST(Screens, LettersAreFoundAgainThroughNoise) {
  const auto clean = screen_clip(kScreenGeometry, 1).front();
  std::mt19937 random(1);
  const auto noisy = paint(kScreenGeometry, [&](int plane, int x, int y) {
    return plane > 0 ? 128 : std::clamp(clean->plane<uint8_t>(0)(x, y) + static_cast<int>(random() % 3) - 1, 0, 255);
  });
  const auto bytes = [&](const std::string& more) {
    return encode({noisy}, "preset=fast qp=32 disable=palette" + more).stream.size();
  };
  EXPECT_LT(bytes(""), bytes(",repeat-search") * 4 / 5);
}

TEST(Screens, VideoInAWindowIsToldFromTheTextAroundIt) {
  const auto video = busy_scene(kScreenGeometry).picture(0);
  const auto desktop = paint(kScreenGeometry, [&](int plane, int x, int y) {
    return plane > 0 ? 128 : (x >= 128 ? video->plane<uint8_t>(0)(x, y) : slide_at(1, x, y));
  });
  desktop->extend_borders();
  const ScreenMap map(*desktop);
  EXPECT_TRUE(map.is_screen() && map.has_video());
  EXPECT_FALSE(map.is_natural_at(70, 70));
  EXPECT_TRUE(map.is_natural_at(140, 70));
  EXPECT_FALSE(ScreenMap(*video).is_screen());
}

}  // namespace
}  // namespace zoe::test
