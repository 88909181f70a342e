#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "common/error.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

constexpr Geometry kGrainyGeometry{256, 128};

/// A dark and a light half. The noise is twice as strong in the light one, and shared by `width` samples in a row.
Clip grainy_clip(int frames, double deviation, int width, int depth = 8) {
  std::mt19937 random(width);
  Geometry geometry = kGrainyGeometry;
  geometry.bit_depth = depth;
  Clip clip;
  for (int frame = 0; frame < frames; ++frame) {
    std::vector<double> white(size_t{kMaxPlanes} * geometry.width * geometry.height + width);
    for (double& value : white) value = (static_cast<double>(random() % 1001 + random() % 1001) - 1000) / 408.7;
    clip.push_back(paint(geometry, [&](int plane, int x, int y) {
      double noise = 0;
      for (int i = 0; i < width; ++i) noise += white[(plane * geometry.height + y) * geometry.width + x + i];
      noise *= deviation / std::sqrt(width);
      return static_cast<int>(std::lround(plane > 0 ? 128 + noise : (x < 128 ? 48 + noise : 208 + 2 * noise)));
    }));
  }
  return clip;
}

struct Noise {
  double deviation;
  double likeness_across;
  double likeness_down;
};

/// In a square of 60 samples that should be flat.
Noise noise_in(const Picture& picture, int plane, int left) {
  constexpr int kSide = 60;
  const auto mean_of = [&](auto term) {
    double sum = 0;
    for (int i = 0; i < kSide * kSide; ++i) sum += term(left + i % kSide, i / kSide);
    return sum / (kSide * kSide);
  };
  const auto sample = [&](int x, int y) {
    return picture.geometry().bit_depth > 8 ? picture.plane<uint16_t>(plane)(x, y) / 4.0
                                            : picture.plane<uint8_t>(plane)(x, y);
  };
  const double mean = mean_of(sample);
  const auto covariance = [&](int across, int down) {
    return mean_of([&](int x, int y) { return (sample(x, y) - mean) * (sample(x + across, y + down) - mean); });
  };
  const double variance = covariance(0, 0);
  return {std::sqrt(variance), covariance(1, 0) / variance, covariance(0, 1) / variance};
}

TEST(Grain, ComesBackWithItsStrengthAndItsShape) {
  for (const auto& [width, depth] : {std::pair{1, 8}, {2, 8}, {2, 10}}) {
    SCOPED_TRACE(std::to_string(width) + " wide, " + std::to_string(depth) + " bits");
    const Encoded encoded = encode(grainy_clip(7, 3, width, depth), "preset=fast qp=32 grain=auto");
    const Decoded decoded = decode(encoded.stream);
    EXPECT_THAT(mismatches(encoded, decoded), testing::IsEmpty());
    const Picture& picture = *decoded.frames.at(3).picture;
    EXPECT_NEAR(noise_in(picture, 0, 30).deviation, 3, 0.45);
    EXPECT_NEAR(noise_in(picture, 0, 160).deviation, 6, 0.9);
    EXPECT_NEAR(noise_in(picture, 2, 30).deviation, 3, 0.45);
    EXPECT_NEAR(noise_in(picture, 0, 160).likeness_across, 1 - 1.0 / width, 0.1);
    EXPECT_NEAR(noise_in(picture, 0, 160).likeness_down, 0, 0.1);
  }
}

TEST(Grain, TakesFarFewerBitsThanCodingIt) {
  const Clip clip = grainy_clip(7, 3, 2);
  EXPECT_LT(encode(clip, "preset=fast qp=20 grain=auto").stream.size(),
            encode(clip, "preset=fast qp=20").stream.size() / 2);
}

TEST(Grain, IsNewInEachFrameAndCanBeLeftOut) {
  const Encoded encoded = encode(grainy_clip(5, 3, 1), "preset=fast qp=40 grain=auto hash");
  const Decoded with = decode(encoded.stream);
  const Decoded without = decode(encoded.stream, {.threads = 1, .adds_grain = false});
  for (size_t frame = 1; frame < 5; ++frame) {
    EXPECT_TRUE(with.frames.at(frame).has_grain && with.frames[frame].matches_hash);
    EXPECT_EQ(raw_bytes(*without.frames.at(frame).picture), raw_bytes(*encoded.displayed()[frame]->grainless));
    EXPECT_LT(noise_in(*without.frames[frame].picture, 0, 160).deviation, 1.5);
    const auto line = [&](size_t index) {
      const uint8_t* samples = with.frames[index].picture->plane<uint8_t>(0).row(9) + 160;
      return std::string(samples, samples + 32);
    };
    EXPECT_NE(line(frame), line(frame - 1));
  }
}

TEST(Grain, IsTheSameAfterASeek) {
  for (const std::string structure : {"keyint=4", "keyint=4 low-delay", "keyint=4 resilient"}) {
    const Encoded encoded = encode(grainy_clip(9, 3, 1), "preset=veryfast qp=40 grain=auto " + structure);
    const Decoded decoded = decode(encoded.stream, {.threads = 2, .first_frame = 6});
    EXPECT_TRUE(decoded.frames.at(0).has_grain) << structure;
    EXPECT_EQ(raw_bytes(*decoded.frames[0].picture), raw_bytes(*encoded.displayed()[6]->reconstruction)) << structure;
  }
}

TEST(Grain, IsAddedToCleanVideoOnlyAtAGivenStrength) {
  const Clip clip = grainy_clip(3, 0.2, 1);
  EXPECT_FALSE(decode(encode(clip, "preset=fast grain=auto").stream).frames.at(1).has_grain);
  const Decoded decoded = decode(encode(clip, "preset=fast grain=20").stream);
  EXPECT_NEAR(noise_in(*decoded.frames.at(1).picture, 0, 30).deviation, 5, 0.4);
}

TEST(Grain, RefusesBadSettings) {
  for (const std::string words : {"grain=51", "grain=heavy", "grain=-1", "grain=auto lossless"})
    EXPECT_THROW(check_settings(settings_of(words)), UsageError) << words;
}

}  // namespace
}  // namespace zoe::test
