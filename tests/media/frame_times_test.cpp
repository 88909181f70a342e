#include "media/times/frame_times.h"

#include "tests/support/media_test.h"

namespace zoe::test {
namespace {

using testing::DoubleNear;
using testing::Each;
using testing::Pointwise;

std::vector<double> times_from(const std::vector<std::optional<double>>& stamps) {
  FrameTimes frames(0.04);
  for (const std::optional<double> stamp : stamps) frames.add(stamp);
  std::vector<double> times;
  for (int64_t frame = 0; frame < frames.size(); ++frame) times.push_back(frames.time_of(frame));
  return times;
}

auto are_times(const std::vector<double>& times) { return Pointwise(DoubleNear(1e-9), times); }

TEST(FrameTimes, AreRepairedWithoutMovingLaterFrames) {
  EXPECT_THAT(times_from({5, {}, {}, 5.2}), are_times({5, 5.04, 5.08, 5.2}));
  EXPECT_THAT(times_from({0, 0.04, 0.04, 0.08}), are_times({0, 0.04, 0.041, 0.08}));
  EXPECT_THAT(times_from({0, 0.08, 0.04, 0.12}), are_times({0, 0.08, 0.081, 0.12}));
  EXPECT_THAT(times_from({1, 1, 1, 1}), are_times({1, 1.001, 1.041, 1.081}));
  EXPECT_THAT(times_from({0, 1e15, 0.08}), are_times({0, 0.04, 0.08}));
}

TEST(FrameTimes, OfLostFramesAreSpreadEvenly) {
  FrameTimes frames(0.04);
  frames.add_up_to(2, 1);
  frames.add_up_to(6, 2);
  EXPECT_NEAR(frames.time_of(0), 0.92, 1e-9);
  EXPECT_NEAR(frames.time_of(3), 1.25, 1e-9);
  EXPECT_NEAR(frames.duration_of(6), 0.25, 1e-9);
  frames.end_at(2.1);
  EXPECT_NEAR(frames.duration_of(6), 0.1, 1e-9);
}

class Durations : public MediaTest {
 protected:
  std::vector<double> durations_of(const std::string& name, const InputOptions& options = {}) const {
    const auto reader = open_video(dir_ / name, options);
    std::vector<double> durations;
    Picture picture(reader->format().geometry);
    while (reader->read(picture)) durations.push_back(reader->duration());
    return durations;
  }
};

TEST_F(Durations, AreExactAtAConstantRate) {
  ffmpeg("-f lavfi -i testsrc=s=128x96:r=30000/1001:d=2 -pix_fmt yuv420p a.nut");
  ffmpeg("-i a.nut a.y4m a.mkv a.mp4 a.flv a.avi a.ts a.vob a.h264 -c:v libx265 -x265-params log-level=0 a.hevc");
  const Rational rate{30000, 1001};
  for (const char* name : {"a.y4m", "a.mkv", "a.mp4", "a.flv", "a.avi", "a.ts", "a.vob", "a.h264", "a.hevc"}) {
    EXPECT_EQ(read(name).format.frame_rate, rate) << name;
    EXPECT_EQ(durations_of(name), std::vector(60, 1 / rate.value())) << name;
    EXPECT_THAT(durations_of(name, {.frame_rate = Rational{50, 1}}), Each(0.02)) << name;
  }
}

TEST_F(Durations, AreTheGapsAtAVariableRateWhoseMeanIsTheLabel) {
  ffmpeg("-f lavfi -i testsrc=s=48x32:r=50:d=3 -vf \"select='gte(n,100)+not(mod(n,10))'\" a.webm");
  std::vector<double> gaps(10, 0.2);
  gaps.resize(60, 0.02);
  EXPECT_THAT(durations_of("a.webm"), are_times(gaps));
  EXPECT_THAT(durations_of("a.webm", {.seek = 9, .frames = 2}), are_times({0.2, 0.02}));
  EXPECT_EQ(read("a.webm").format.frame_rate, (Rational{20, 1}));
}

TEST_F(Durations, SeekingSkipsTheFramesThatReadingWouldGive) {
  const auto frames = make_clip("a.y4m", {48, 32}, 6);
  make_clip("a_48x32.yuv", {48, 32}, 6);
  make_clip("a.mkv", {48, 32}, 6);
  for (const char* name : {"a.y4m", "a_48x32.yuv", "a.mkv"}) {
    const auto reader = open_video(dir_ / name, {.seek = 2, .frames = 1});
    Picture picture(reader->format().geometry);
    EXPECT_TRUE(reader->read(picture)) << name;
    EXPECT_EQ(raw_bytes(picture), frames[2]) << name;
    EXPECT_FALSE(reader->read(picture)) << name;
    EXPECT_EQ(durations_of(name).size(), 6) << name;
  }
}

}  // namespace
}  // namespace zoe::test
