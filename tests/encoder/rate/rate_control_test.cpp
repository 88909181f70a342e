#include <gmock/gmock.h>

#include "common/stream/framing.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

using ::testing::Contains;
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

Clip after_black(int black_frames, const Clip& rest) {
  Clip clip(black_frames, paint(rest.front()->geometry(), [](int plane, int, int) { return plane == 0 ? 16 : 128; }));
  clip.insert(clip.end(), rest.begin(), rest.end());
  return clip;
}

double worst_psnr_of_ten_frames(const Encoded& encoded) {
  double worst = encoded.luma_psnr();
  for (size_t first = 0; first < encoded.frames.size(); first += 10)
    worst = std::min(worst, encoded.luma_psnr(first, 10));
  return worst;
}

TEST(RateControl, OnePassMeetsTheRateOverTenSeconds) {
  const Clip clip = clip_with_cuts(250);
  const Encoded scanned = encode(clip, "preset=veryfast bitrate=30", {.is_scanned = true});
  EXPECT_NEAR(kilobits_per_second(scanned), 30, 30 * 0.03);
  EXPECT_THAT(scanned.warnings, IsEmpty());
  for (const char* structure : {"", " low-delay"}) {
    const Encoded encoded = encode(clip, std::string("preset=veryfast bitrate=30") + structure);
    EXPECT_NEAR(kilobits_per_second(encoded), 30, 30 * 0.05) << structure;
    EXPECT_THAT(encoded.warnings, IsEmpty());
  }
}

TEST(RateControl, ABlackOpeningSpoilsNothingAfterIt) {
  const Clip film = clip_with_cuts(80);
  for (const std::string mode : {"two-pass", "", "low-delay"}) {
    const std::string words = "preset=veryfast bitrate=20 " + mode;
    const Encoded encoded = encode(after_black(60, film), words);
    EXPECT_GT(worst_psnr_of_ten_frames(encoded), worst_psnr_of_ten_frames(encode(film, words)) - 0.1) << mode;
    EXPECT_LT(kilobits_per_second(encoded), 20 * 1.08) << mode;
  }
}

TEST(RateControl, AStillUnderATinyBufferSharpensAndThenRests) {
  const Clip clip(100, Scene{.geometry = {96, 64}, .noise = 10}.picture(0));
  for (const std::string mode : {"", "low-delay"}) {
    const Encoded free = encode(clip, "preset=veryfast qp=20 " + mode);
    const Encoded capped = encode(clip, "preset=veryfast qp=20 maxrate=60 bufsize=8 " + mode);
    ASSERT_LT(capped.luma_psnr(0, 1), free.luma_psnr(0, 1) - 5) << mode;
    EXPECT_NEAR(capped.luma_psnr(99), free.luma_psnr(99), mode.empty() ? 1 : 1.5) << mode;
    EXPECT_LT(capped.frames[90].packet.size(), 20) << mode;
  }
}

TEST(RateControl, TheBitrateGoesByTheFramesDurations) {
  Playback playback{.seconds = std::vector(60, 0.01)};
  std::fill_n(playback.seconds.begin(), 30, 0.19);
  const Encoded encoded = encode(clip_with_cuts(60), "preset=veryfast two-pass bitrate=20", playback);
  EXPECT_NEAR(8.0 * static_cast<double>(encoded.stream.size()), 6 * 20000, 6 * 20000 * 0.02);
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

/// Codes each stretch between two bounds by itself, and puts the packets end to end.
Encoded encode_in_chunks(const Clip& clip, const std::string& words, const std::vector<int>& bounds, bool restores) {
  Encoded whole;
  for (size_t i = 1; i < bounds.size(); ++i) {
    EncoderSettings settings = settings_of(words);
    settings.chunk.first_frame = bounds[i - 1];
    if (restores) settings.chunk.seconds_to_next = (bounds[i] - bounds[i - 1]) / kFrameRate;
    for (EncodedFrame& frame : encode({clip.begin() + bounds[i - 1], clip.begin() + bounds[i]}, settings).frames) {
      frame.info.display_index += bounds[i - 1];
      whole.stream.insert(whole.stream.end(), frame.packet.begin(), frame.packet.end());
      whole.frames.push_back(frame);
    }
  }
  append_unit(UnitKind::kEnd, end_payload(bounds.back()), 0, whole.stream);
  return whole;
}

TEST(RateControl, ChunksMakeOneStreamThatKeepsTheBuffer) {
  const Clip clip = clip_with_cuts(100);
  const std::vector bounds{0, 37, 45, 90, 100};
  for (const char* mode : {"", "low-delay", "gop=I"}) {
    const std::string words = std::string("preset=veryfast qp=15 maxrate=30 bufsize=30 ") + mode;
    ASSERT_LT(lowest_fullness(encode_in_chunks(clip, words, bounds, false), 30, 30), 0) << mode;
    const Encoded encoded = encode_in_chunks(clip, words, bounds, true);
    EXPECT_GE(lowest_fullness(encoded, 30, 30), 0) << mode;
    EXPECT_GT(kilobits_per_second(encoded), 20) << mode;
    const Decoded decoded = decode(encoded.stream);
    EXPECT_THAT(decoded.faults, IsEmpty()) << mode;
    EXPECT_THAT(mismatches(encoded, decoded), IsEmpty()) << mode;
  }
}

TEST(RateControl, ATargetOutOfReachGetsAWarning) {
  const Clip clip = clip_with_cuts(12);
  EXPECT_THAT(encode(clip, "preset=veryfast bitrate=1").warnings, ElementsAre(HasSubstr("not the 1 asked for")));
  EXPECT_THAT(encode(clip, "preset=veryfast bitrate=50000").warnings,
              ElementsAre(HasSubstr("cannot be coded at that rate")));
  EXPECT_THAT(encode(clip, "preset=veryfast maxrate=1 bufsize=1 gop=I").warnings,
              Contains(HasSubstr("overrun the buffer")));
}

TEST(RateControl, TheStreamIsTheSameForAnyThreadCount) {
  const Clip clip = clip_of({.geometry = {136, 72}, .pan = {1.3, 0.4}, .noise = 4, .cuts = {23}}, 50);
  for (const std::string words : {"bitrate=30", "bitrate=30 two-pass", "bitrate=30 maxrate=30 bufsize=8",
                                  "qp=10 maxrate=60 bufsize=3", "low-delay bitrate=30 maxrate=30"}) {
    EXPECT_EQ(encode(clip, words + " preset=veryfast threads=8").stream,
              encode(clip, words + " preset=veryfast").stream)
        << words;
  }
}

}  // namespace
}  // namespace zoe::test
