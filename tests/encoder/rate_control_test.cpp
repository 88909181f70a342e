#include <gmock/gmock.h>

#include "tests/support/codec.h"

namespace zoe::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr double kFrameRate = 25;

Clip clip_with_cuts(int frames) {
  return clip_of({.geometry = {64, 48}, .pan = {1.3, 0.4}, .noise = 4, .cuts = {37, 90, 170}}, frames);
}

double kilobits_per_second(const Encoded& encoded) {
  return static_cast<double>(encoded.stream.size()) * 8 * kFrameRate / static_cast<double>(encoded.frames.size()) /
         1000;
}

/// The least that is ever left in a decoder's buffer, which starts 90% full.
double lowest_fullness(const Encoded& encoded, double maxrate, double bufsize) {
  double fullness = 0.9 * bufsize * 1000;
  double lowest = fullness;
  for (const EncodedFrame& frame : encoded.frames) {
    fullness -= 8.0 * static_cast<double>(frame.packet.size());
    lowest = std::min(lowest, fullness);
    fullness = std::min(fullness + maxrate * 1000 / kFrameRate, bufsize * 1000);
  }
  return lowest;
}

TEST(RateControl, OnePassIsWithinFivePercentOverTenSeconds) {
  const Clip clip = clip_with_cuts(250);
  for (const char* structure : {"", " low-delay"}) {
    const Encoded encoded = encode(clip, std::string("preset=veryfast bitrate=30") + structure);
    EXPECT_NEAR(kilobits_per_second(encoded), 30, 30 * 0.05) << structure;
    EXPECT_THAT(encoded.warnings, IsEmpty());
  }
}

TEST(RateControl, TwoPassesAreWithinTwoPercentOnFiftyFrames) {
  const Clip clip = clip_with_cuts(50);
  for (const int rate : {25, 45, 80, 120, 200}) {
    EXPECT_NEAR(kilobits_per_second(encode(clip, "preset=veryfast two-pass keyint=22 bitrate=" + std::to_string(rate))),
                rate, rate * 0.02);
  }
}

TEST(RateControl, TheBufferNeverRunsDry) {
  const Clip clip = clip_with_cuts(100);
  ASSERT_LT(lowest_fullness(encode(clip, "preset=veryfast qp=15"), 30, 6), 0);
  for (const char* words : {"qp=15", "bitrate=28", "bitrate=28 low-delay", "bitrate=28 two-pass"}) {
    const Encoded encoded = encode(clip, std::string("preset=veryfast maxrate=30 bufsize=6 ") + words);
    EXPECT_GE(lowest_fullness(encoded, 30, 6), 0) << words;
    EXPECT_GT(kilobits_per_second(encoded), 18) << words;
    EXPECT_THAT(mismatches(encoded, decode(encoded.stream)), IsEmpty()) << words;
  }
}

TEST(RateControl, ATargetOutOfReachGetsAWarning) {
  const Clip clip = clip_with_cuts(12);
  EXPECT_THAT(encode(clip, "preset=veryfast bitrate=1").warnings, ElementsAre(HasSubstr("not the 1 asked for")));
  EXPECT_THAT(encode(clip, "preset=veryfast bitrate=50000").warnings,
              ElementsAre(HasSubstr("cannot be coded at that rate")));
  EXPECT_THAT(encode(clip, "preset=veryfast maxrate=1 bufsize=1 gop=I").warnings,
              ElementsAre(HasSubstr("overrun the buffer")));
}

TEST(RateControl, TheStreamIsTheSameForAnyThreadCount) {
  const Clip clip = clip_with_cuts(90);
  for (const std::string words : {"bitrate=30", "bitrate=30 two-pass", "bitrate=30 maxrate=30 bufsize=8"}) {
    EXPECT_EQ(encode(clip, words + " preset=veryfast threads=8").stream,
              encode(clip, words + " preset=veryfast").stream)
        << words;
  }
}

}  // namespace
}  // namespace zoe::test
