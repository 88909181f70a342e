#include <fmt/format.h>

#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

using testing::HasSubstr;

/// Works on a source of two seconds with a flash at frame 30, 1.2 s in, and a tone that starts with the flash.
class Audio : public ProgramTest {
 protected:
  void make_source(const std::string& output = "source.mp4") const {
    ffmpeg(R"(-f lavfi -i "color=black:s=32x32:r=25:d=2,drawbox=c=white:t=fill:enable='eq(n,30)'" )"
           R"(-f lavfi -i "aevalsrc='gte(t,1.2)*sin(3000*t)':s=48000:d=2" )" +
           output);
  }

  /// In seconds, as a player would present them.
  double tone_after_flash(const std::string& name) const {
    const std::string log =
        run(fmt::format("ffmpeg -copyts -i {} -vf blackdetect=d=0 -af silencedetect=d=0.1 -f null -", name)).err;
    const auto time_of = [&](const std::string& label) {
      return std::stod(log.substr(log.find(label) + label.size()));
    };
    return time_of("silence_end:") - time_of("black_end:");
  }

  std::string audio_hash(const std::string& name) const { return ffmpeg("-i " + name + " -map 0:a -c copy -f hash -"); }
};

TEST_F(Audio, GoesThroughEachContainerUnchangedAndInSync) {
  make_source();
  const std::string original = audio_hash("source.mp4");
  for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
    output_of(fmt::format("zoe encode source.mp4 -o {0} --preset veryfast && zoe decode {0} -o back.mkv", name));
    EXPECT_EQ(read("back.mkv").frames.size(), 50) << name;
    EXPECT_EQ(audio_hash("back.mkv"), original) << name;
    EXPECT_NEAR(tone_after_flash("back.mkv"), 0, 0.005) << name;
  }
}

TEST_F(Audio, StaysInSyncWithAPartOfVideoOfUnevenRate) {
  make_source("-vf \"select='not(between(n,12,24))'\" -c:a aac source.mkv");
  output_of("zoe encode source.mkv -o a.mkv --seek 3 --frames 25 && zoe decode a.mkv -o back.mkv --seek 2");
  EXPECT_EQ(read("back.mkv").frames.size(), 23);
  EXPECT_NEAR(tone_after_flash("back.mkv"), 0, 0.005);
  EXPECT_NEAR(std::stod(output_of("ffprobe -v error -show_entries format=duration -of csv=p=0 back.mkv")), 36 * 0.04,
              0.06);
}

TEST_F(Audio, IsNeverLostSilently) {
  ffmpeg("-i clip.y4m -f lavfi -i sine=d=0.3 -c:v ffv1 -c:a flac source.mkv");
  expect_error("zoe encode source.mkv -o a.mov", 1, "cannot copy the flac audio");
  output_of("zoe encode source.mkv -o a.mov --no-audio");
  for (const char* command : {"zoe encode source.mkv -o a.zoe", "cat source.mkv | zoe encode - -o a.mkv",
                              "zoe encode source.mkv -o a.mkv --fps 50"}) {
    EXPECT_THAT(output_of(fmt::format("{} 2>&1", command)), HasSubstr("audio is left out"));
  }
}

}  // namespace
}  // namespace zoe::test
