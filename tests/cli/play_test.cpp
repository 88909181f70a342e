#include "tests/cli/sync_fixture.h"

namespace zoe::test {
namespace {

using PipeFormats = SyncTest;

TEST_F(PipeFormats, CarryEveryPixelFormat) {
  for (const std::string pixels : {"420_8", "422_8", "444_8", "grey_8", "420_10", "422_10", "444_10", "grey_10"}) {
    const std::string decode =
        fmt::format("zoe decode '{}'", source_path("tests/conformance/v1/pixels_" + pixels + ".zoe"));
    output_of(decode + " -o plain.yuv");
    for (const std::string format : {"nut", "mkv"})
      output_of(
          fmt::format("{} -o - --format {} | ffmpeg -v error -i - -f rawvideo - | cmp - plain.yuv", decode, format));
  }
}

TEST_F(PipeFormats, CarryTheSoundInStep) {
  ffmpeg(flash(2, 30) + beep(2, 1.2) + "-c:a aac source.mp4");
  encode("source.mp4 -o a.mov");
  for (const std::string format : {"nut", "mkv"}) {
    output_of("zoe decode a.mov -o - --format " + format + " | cat >piped");
    EXPECT_THAT(probe("piped", "stream=codec_name"), testing::ElementsAre("rawvideo", "aac"));
    const Marks marks = marks_of("piped");
    ASSERT_EQ(marks.flashes.size(), 1);
    EXPECT_THAT(marks.beeps, testing::Pointwise(testing::DoubleNear(0.005), marks.flashes)) << format;
  }
}

TEST_F(PipeFormats, OverrideTheNameAndSayWhatTheyLose) {
  ffmpeg("-i clip.y4m -color_range pc full.y4m");
  encode("full.y4m -o a.zoe");
  EXPECT_THAT(output_of("zoe decode a.zoe -o a.mp4 --format nut 2>&1"),
              testing::HasSubstr("no place for the mark of full"));
  EXPECT_THAT(probe("a.mp4", "format=format_name"), testing::ElementsAre("nut"));
  output_of("zoe decode a.zoe -o - --format mkv >piped");
  EXPECT_THAT(probe("piped", "stream=color_range"), testing::ElementsAre("pc"));
  expect_error("zoe decode a.zoe -o - --format avi", 2, "use y4m, yuv, nut or mkv");
  expect_error("zoe decode a.zoe --verify --format nut", 2, "leave out --format");
}

class Playing : public SyncTest {
 protected:
  Playing() {
    ffmpeg(flash(30, 75, "5") + beep(30, 15) + "-ar 8000 -c:a pcm_s16le source.mkv");
    encode("source.mkv --keyint 10 -o a.mkv");
    output_of("mkdir bin; ln -s \"$(command -v zoe)\" bin/");
  }

  /// Puts a shell script among the only programs that play() lets zoe find.
  void install(const std::string& name, const std::string& script) const {
    output_of(fmt::format("cat >bin/{0} <<'END'\n#!/bin/sh\nPATH='{1}'\n{2}\nEND\nchmod +x bin/{0}", name,
                          std::getenv("PATH"), script));
  }

  static std::string play(const std::string& arguments) { return "PATH=$PWD/bin zoe play " + arguments; }
};

TEST_F(Playing, TakesTheFirstPlayerThatWillDoOrSaysWhatToInstall) {
  expect_error(play("a.mkv"), 1, "apt install mpv");
  expect_error(play("a.mkv --player ffplay"), 1, "apt install ffmpeg");
  expect_error(play("a.mkv --player vlc"), 2, "use gstreamer, mpv or ffplay");
  expect_error(play("source.mkv"), 1, "not a Zoetrope stream");
  install("ffplay", "echo ffplay");
  EXPECT_EQ(output_of(play("a.mkv")), "ffplay\n");
  install("mpv", "echo mpv");
  install("gst-play-1.0", "echo gstreamer \"$1\"");
  expect_error(play("a.mkv --player gstreamer"), 1, "lacks Zoetrope's plugin");
  install("gst-inspect-1.0", "true");
  install("gst-discoverer-1.0", "echo Missing plugins; echo Properties:");
  EXPECT_EQ(output_of(play("a.mkv")), "mpv\n");
  install("gst-discoverer-1.0", "echo Properties:");
  EXPECT_EQ(output_of(play("a.mkv --seek 12")), "gstreamer --start-position=2.400000\n");
  EXPECT_EQ(output_of(play("- <a.mkv")), "mpv\n");
}

TEST_F(Playing, EndsWithThePlayerAndTellsOfItsFailure) {
  install("ffplay", "head -c 100 >/dev/null");
  EXPECT_EQ(output_of(play("a.mkv 2>&1")), "");
  install("ffplay", "exit 7");
  expect_error(play("a.mkv"), 1, "ffplay exited with status 7");
  install("ffplay", "cat >/dev/null");
  output_of("head -c $(($(stat -c %s a.mkv) / 2)) a.mkv >cut.mkv");
  expect_damage(play("cut.mkv"), "cut short");
}

TEST_F(Playing, JumpsOnAKeyWithTheSoundInStep) {
  install("ffplay", "exec cat >shown");
  struct Case {
    const char* keys;
    int first_frame;
    double flash_time;  ///< One frame is fed before the keys are read.
  };
  for (const Case& viewing :
       {Case{"", 0, 15}, {"\033[C", 0, 5}, {"\033OD", 100, 5}, {"\033[B", 100, 15.2}, {"\033[A", 0, 15}}) {
    write_file(dir_ / "keys", viewing.keys);
    output_of(play(fmt::format("a.mkv --seek {} <keys", viewing.first_frame)));
    const Marks marks = marks_of("shown");
    EXPECT_THAT(marks.flashes, testing::ElementsAre(testing::DoubleNear(viewing.flash_time, 0.001)));
    EXPECT_THAT(marks.beeps, testing::Pointwise(testing::DoubleNear(0.002), marks.flashes));
  }
  write_file(dir_ / "keys", "q");
  output_of(": >shown; " + play("a.mkv <keys"));
  EXPECT_LT(read_file(dir_ / "shown").size(), 3 * 64 * 48 * 3 / 2);
}

TEST_F(Playing, WorksWithTheRealPlayers) {
  install("ffplay", "SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy exec ffplay \"$@\"");
  EXPECT_EQ(output_of(play("a.mkv --seek 148 2>&1")), "");
#ifndef __APPLE__
  // The key is pressed in mpv's window, where a jump of ten seconds spares it 50 frames.
  write_file(dir_ / "press.lua",
             "mp.register_event('playback-restart', function() mp.command('keypress RIGHT; set pause no') end)");
  install("mpv",
          "exec mpv --no-config --ao=null --speed=20 --framedrop=no --vo=image --vo-image-outdir=frames "
          "--pause --script=press.lua \"$@\"");
  EXPECT_EQ(output_of(play("a.mkv --player mpv 2>&1")), "");
  EXPECT_EQ(output_of("ls frames | wc -l"), "100\n");
#endif
}

}  // namespace
}  // namespace zoe::test
