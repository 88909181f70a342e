#include <algorithm>

#include "tests/cli/sync_fixture.h"

namespace zoe::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

using Times = SyncTest;

std::vector<double> even_times(int frames, double rate) {
  std::vector<double> times(frames);
  for (int frame = 0; frame < frames; ++frame) times[frame] = frame / rate;
  return times;
}

std::vector<double> in_order_from_0(std::vector<double> times) {
  std::ranges::sort(times);
  const double first = times.at(0);
  for (double& time : times) time -= first;
  return times;
}

TEST_F(Times, OfJoinedFilesRunOn) {
  for (const std::string kind : {"ts", "vob"}) {
    ffmpeg(beep(2, 1) + flash(2, 24, "24") + "-c:a mp2 -bf 2 a." + kind);
    output_of(fmt::format("cat a.{0} a.{0} a.{0} >joined.{0}", kind));
    EXPECT_THAT(encode("- -o a.mkv <joined." + kind), HasSubstr("the pieces are put end to end"));
    EXPECT_THAT(in_order_from_0(packet_times("a.mkv", "v")), Pointwise(DoubleNear(0.0011), even_times(144, 24)))
        << kind;
    EXPECT_NEAR(packet_times("a.mkv", "a").size() * 0.024, 6, 0.03) << kind;
    expect_in_step("a.mkv", {1, 3, 5});
  }
}

TEST_F(Times, RunOnWhereOnlyOnePieceHasSound) {
  ffmpeg(flash(12, -1) + "silent.ts");
  ffmpeg(flash(2, 25) + beep(2, 1) + "loud.ts");
  output_of("cat silent.ts loud.ts silent.ts loud.ts >joined.ts");
  encode("joined.ts -o a.mkv");
  expect_in_step("a.mkv", {13, 27});
}

TEST_F(Times, OfABroadcastWithADropoutHold) {
  ffmpeg(flash(12, 275) + beep(12, 11) + "-f lavfi -i anoisesrc=d=12:seed=1 -map 0 -map 1 -map 2 -g 12 -c:a aac a.ts");
  output_of("n=$(($(stat -c %s a.ts) / 188)); (head -c $((n / 3 * 188)) a.ts; tail -c $((n / 2 * 188)) a.ts) >hole.ts");
  for (const std::string name : {"a.mkv", "a.mov"}) {
    const Outcome outcome = run("zoe encode hole.ts -o " + name);
    EXPECT_THAT(outcome.err,
                testing::AllOf(HasSubstr("at 25 fps"), HasSubstr("damaged packets of audio are left out")));
    expect_in_step(name, {11});
  }
}

TEST_F(Times, OfOpusDoNotCreepWithEachCopy) {
  ffmpeg(flash(1, 10) + beep(1, 0.4) + "-c:a libopus source.mp4");
  encode("source.mp4 -o a.mkv");
  encode("a.mkv -o b.mkv");
  encode("b.mkv -o c.mkv");
  EXPECT_NEAR(packet_times("c.mkv", "a").at(0) - packet_times("c.mkv", "v").at(0), -0.0065, 0.0011);
}

TEST_F(Times, OfATrackThatStartsLateHold) {
  for (const std::string kind : {"ts", "vob", "mkv", "mp4"}) {
    ffmpeg(flash(14, 325) + "-itsoffset 12" + beep(2, 1) + "-c:a ac3 late_sound." + kind);
    encode("late_sound." + kind + " -o a.mov");
    expect_in_step("a.mov", {13});
  }
  ffmpeg("-itsoffset 1" + flash(1, 10) + beep(2, 1.4) + "-c:a pcm_s16le late_video.mkv");
  for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
    encode("late_video.mkv -o " + name);
    expect_in_step(name, {1.4});
    EXPECT_EQ(ffmpeg("-i back.mkv -vn -f hash -"), ffmpeg("-i late_video.mkv -vn -f hash -")) << name;
  }
}

TEST_F(Times, OfPacketsShorterThanAMillisecondDoNotAddUp) {
  ffmpeg(flash(7, 150) + beep(7, 6) + "-strict -2 -c:a truehd source.mkv");
  encode("source.mkv -o a.mkv");
  EXPECT_NEAR(duration_of("a.mkv"), 7, 0.002);
  EXPECT_EQ(packet_times("a.mkv", "a").size(), 8400);
  expect_in_step("a.mkv", {6});
}

TEST_F(Times, FollowAnEditList) {
  for (const std::string audio : {"aac", "pcm_s16le"}) {
    ffmpeg(flash(8, 120, "24") + beep(8, 5) + "-c:a " + audio + " whole.mov");
    ffmpeg("-ss 3.5 -i whole.mov -c copy cut.mov");
    for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
      encode("cut.mov -o " + name);
      EXPECT_NEAR(duration_of(name), 4.5, 0.025) << audio << name;
      expect_in_step(name, {1.5}, 0.001);
    }
  }
}

TEST_F(Times, OfPcmAfterAGapHoldInMov) {
  ffmpeg(flash(3, 50) + beep(3, 2) + "-af \"aselect='not(between(t,0.5,1.5))'\" -c:a pcm_s16le source.mkv");
  encode("source.mkv -o a.mov");
  expect_in_step("a.mov", {2});
}

TEST_F(Times, OfKeyPacketsAreTheirPicturesSoThatSeekingWorks) {
  ffmpeg("-f lavfi -i testsrc=s=64x48:r=24:d=9 -pix_fmt yuv420p source.y4m");
  for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
    encode("source.y4m --keyint 96 --disable scene-cut -o " + name);
    const std::vector<double> times = packet_times(name, "v");
    ASSERT_FALSE(std::ranges::is_sorted(times)) << "no B frames lead a key frame";
    EXPECT_THAT(in_order_from_0(times), Pointwise(DoubleNear(0.00051), even_times(216, 24))) << name;
    EXPECT_EQ(output_of("ffprobe -v error -show_entries packet=pts_time,flags -of csv=p=0 " + name +
                        " | grep K | cut -d, -f1"),
              "0.000000\n4.000000\n8.000000\n");
    for (const auto& [target, key] : {std::pair{3.0, "0.000000"}, {4.0, "4.000000"}, {7.0, "4.000000"}}) {
      EXPECT_THAT(probe(name, "packet=pts_time", fmt::format("-read_intervals {}%+#1", target)), ElementsAre(key))
          << name;
    }
  }
}

TEST_F(Times, OfAVariableRateLastThroughEachContainer) {
  ffmpeg("-f lavfi -i testsrc=s=64x48:r=50:d=4 -vf \"select='gte(n,150)+not(mod(n,10))'\" source.webm");
  const std::vector<double> times = packet_times("source.webm", "v");
  for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
    encode("source.webm --keyint 12 -o " + name);
    encode(name + " -o again.mkv");
    output_of("zoe decode again.mkv -o back.mkv");
    EXPECT_THAT(packet_times("back.mkv", "v"), Pointwise(DoubleNear(1e-4), times)) << name;
    EXPECT_NEAR(duration_of("back.mkv"), 4, 0.002) << name;
  }
}

TEST_F(Times, StayInStepAfterPacketsAreLost) {
  ffmpeg(flash(8, 170) + beep(8, 6.8) + "-c:a pcm_s16le source.mkv");
  encode("source.mkv -o a.mkv --keyint 40 --disable scene-cut");
  output_of("size=$(stat -c %s a.mkv); (head -c $((size / 4)) a.mkv; tail -c $((size / 2)) a.mkv) >hole.mkv");
  ffmpeg("-i a.mkv -map 0 -c copy -bsf:v 'noise=drop=between(n\\,50\\,90)' dropped.mkv");
  for (const std::string name : {"hole.mkv", "dropped.mkv"}) {
    expect_damage("zoe decode --verify " + name, "lost");
    expect_in_step(name, {6.8}, 0.001);
    EXPECT_THAT(packet_times("back.mkv", "v"), Pointwise(DoubleNear(0.0011), even_times(200, 25))) << name;
  }
}

TEST_F(Times, SurviveACopyByFfmpeg) {
  ffmpeg(flash(4, 70) + beep(4, 2.8) + "-c:a pcm_s16le source.mkv");
  encode("source.mkv -o a.mkv --keyint 40 --disable scene-cut");
  for (const std::string name : {"copy.mkv", "copy.mov"}) {
    ffmpeg("-i a.mkv -map 0 -c copy " + name);
    expect_in_step(name, {2.8}, 0.001);
    EXPECT_THAT(packet_times("back.mkv", "v"), Pointwise(DoubleNear(0.0011), even_times(100, 25))) << name;
  }
}

TEST_F(Times, OfFilesOfRelease1Hold) {
  // Its nth packet has the nth frame's time, key packets too. The source showed frame n at 0.02 n + 0.001 n^2 seconds.
  std::vector<double> times(40);
  for (int frame = 0; frame < 40; ++frame) times[frame] = 0.02 * frame + 0.001 * frame * frame;
  for (const std::string kind : {"mkv", "mov", "nut"}) {
    output_of("zoe decode -o back.mkv '" + source_path("tests/cli/release_1/uneven." + kind) + "'");
    EXPECT_THAT(packet_times("back.mkv", "v"), Pointwise(DoubleNear(0.0011), times)) << kind;
    EXPECT_THAT(packet_times("back.mkv", "a").at(0), DoubleNear(0.5, 0.001)) << kind;
  }
}

}  // namespace
}  // namespace zoe::test
