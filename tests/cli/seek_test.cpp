#include "lab/stream_leap.h"
#include "tests/cli/sync_fixture.h"

namespace zoe::test {
namespace {

class Seeks : public SyncTest {
 protected:
  /// 100 frames, with a key frame each 16 that B frames lead, and enough noise for an index to list them all.
  void make_stream(const std::string& name, const std::string& filters = "null") const {
    if (!file_exists(dir_ / "source.mkv")) {
      ffmpeg("-f lavfi -i testsrc=s=64x48:r=25:d=4,format=yuv420p,noise=alls=40:allf=t" + beep(4, 3.6) + "-vf '" +
             filters + "' -vsync passthrough -c:v ffv1 -c:a pcm_s16le source.mkv");
    }
    encode("source.mkv --qp 12 --gop IBBBBBBBPBBBBBBB -o " + name);
  }

  /// The key frame from which a seek reads, or 0.
  int64_t key_for(const std::string& name, int64_t frame) const {
    const std::optional<StreamLeap> leap = leap_towards(*open_stream(dir_ / name), frame);
    return leap ? leap->key.display_index : 0;
  }

  /// Expects the same pictures and times as from decoding all of the file.
  void expect_as_from_start(const std::string& name, const std::vector<size_t>& first_frames) const {
    const std::string decode = fmt::format("zoe decode {} --no-audio ", name);
    const std::string whole = run(decode + "--format nut -o whole.nut; " + decode + "--format yuv -o -").out;
    const std::vector<double> times = packet_times("whole.nut", "v");
    const size_t frame_bytes = whole.size() / times.size();
    for (const size_t first : first_frames) {
      SCOPED_TRACE(fmt::format("{} from frame {}", name, first));
      const size_t count = std::min<size_t>(12, times.size() - first);
      const std::string part = decode + fmt::format("--seek {} --frames {} ", first, count);
      const Outcome outcome = run(fmt::format("{0}--format nut -o part.nut; {0}--format yuv -o -", part));
      EXPECT_EQ(outcome.status, 0) << outcome.err;
      EXPECT_TRUE(outcome.out == whole.substr(first * frame_bytes, count * frame_bytes));
      std::vector<double> expected(count);
      for (size_t frame = 0; frame < count; ++frame) expected[frame] = times[first + frame] - times[first];
      EXPECT_THAT(packet_times("part.nut", "v"), testing::Pointwise(testing::DoubleNear(0.0011), expected));
    }
  }
};

TEST_F(Seeks, ReadFromTheLastKeyFrameThatWillDo) {
  for (const std::string name : {"a.zoe", "a.mkv", "a.mov", "a.nut"}) {
    make_stream(name);
    for (const int frame : {0, 15, 16, 17, 41, 47, 48, 99}) EXPECT_EQ(key_for(name, frame), frame / 16 * 16) << name;
    EXPECT_EQ(key_for(name, INT64_MAX), 96) << name;
    expect_as_from_start(name, {47, 96});
    expect_error("zoe decode -o - --seek 100 " + name, 1, "past the end");
  }
}

TEST_F(Seeks, CountFramesAtAVariableRate) {
  for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
    make_stream(name, "settb=1/1000,setpts=N*20+N*N");
    for (const int frame : {15, 16, 47, 48, 90}) EXPECT_EQ(key_for(name, frame), frame / 16 * 16) << name;
    expect_as_from_start(name, {44});
  }
}

TEST_F(Seeks, WorkInContainersOfRelease1) {
  for (const std::string kind : {"mkv", "mov", "nut"}) {
    output_of(fmt::format("cp '{}' old.{}", source_path("tests/cli/release_1/uneven." + kind), kind));
    expect_as_from_start("old." + kind, {16});
    if (kind == "nut") continue;  // It is so small that its index lists only the start.
    for (const int frame : {15, 16, 31, 32}) EXPECT_EQ(key_for("old." + kind, frame), frame / 16 * 16) << kind;
  }
}

TEST_F(Seeks, CountFramesAcrossJoinedStreams) {
  make_stream("a.zoe");
  make_stream("a.mkv");
  output_of("cat a.zoe a.zoe >joined.zoe; cat a.mkv a.mkv >joined.mkv");
  EXPECT_EQ(key_for("joined.zoe", 140), 132);
  EXPECT_EQ(key_for("joined.mkv", 140), 0);
  for (const std::string name : {"joined.zoe", "joined.mkv"}) expect_as_from_start(name, {95, 140});
}

TEST_F(Seeks, DoWithoutAnIndexOrAKeyFrameThatIsDamaged) {
  make_stream("a.zoe");
  std::string stream = read_file(dir_ / "a.zoe");
  write_file(dir_ / "cut.zoe", stream.substr(0, stream.size() - 1));
  EXPECT_EQ(key_for("cut.zoe", 50), 0);
  expect_as_from_start("cut.zoe", {20});

  stream.at(leap_towards(*open_stream(dir_ / "a.zoe"), 97).value().key.position + 6) ^= 1;
  write_file(dir_ / "damaged.zoe", stream);
  EXPECT_EQ(key_for("damaged.zoe", 97), 0);
  expect_damage("zoe decode damaged.zoe --seek 97 -o last.yuv", "damaged");
  EXPECT_EQ(read_file(dir_ / "last.yuv").size(), 3 * 64 * 48 * 3 / 2);
}

TEST_F(Seeks, KeepSoundAndALongSubtitleInStep) {
  write_file(dir_ / "words.srt", "1\n00:00:40,000 --> 00:01:29,000\nStill here\n");
  ffmpeg(flash(90, 176, "2") + beep(90, 88) + "-i words.srt -ar 8000 -c:a pcm_s16le source.mkv");
  for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
    encode("source.mkv --keyint 8 -o " + name);
    output_of("zoe decode --seek 170 -o back.mkv " + name);
    const Marks marks = marks_of("back.mkv");
    EXPECT_THAT(marks.flashes, testing::ElementsAre(3)) << name;
    EXPECT_THAT(marks.beeps, testing::ElementsAre(testing::DoubleNear(3, 0.002))) << name;
    EXPECT_EQ(ffmpeg("-i back.mkv -f s16le - | wc -c"), "160000\n") << name;
    if (name != "a.nut") {
      EXPECT_THAT(ffmpeg("-i back.mkv -f srt -"), testing::HasSubstr("Still here")) << name;
    }
  }
}

}  // namespace
}  // namespace zoe::test
