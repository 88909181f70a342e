#include <fmt/format.h>

#include "common/stream/framing.h"
#include "common/stream/sequence_header.h"
#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

using testing::HasSubstr;

/// The sanitizers reserve far more address space than any cap allows.
constexpr bool kSanitized = ZOE_SANITIZED;
constexpr bool kThreadSanitized = ZOE_THREAD_SANITIZED;

class Failure : public ProgramTest {
 protected:
  /// macOS refuses a limit this low.
  bool can_limit_memory() const { return run("ulimit -v 131072").status == 0; }

  /// Encodes from a pipe that stays open, and sends the signal once frames have been written. Returns the status.
  int signal_encoder(const std::string& signal, const std::string& output) const {
    make_clip("long.y4m", {16, 16}, 300);
    return run(fmt::format(R"(mkfifo pipe; exec 3<>pipe
                              zoe encode pipe -o {0} --gop IPPP --preset veryfast -v 2>log & encoder=$!
                              cat long.y4m >&3
                              until grep -q 'frame    60' log || ! kill -0 $encoder; do sleep 0.01; done
                              kill -{1} $encoder; rm pipe; wait $encoder)",
                           output, signal))
        .status;
  }
};

TEST_F(Failure, WrongUsageHasStatus2) {
  const std::string encode = "zoe encode clip.y4m -o a.zoe ";
  expect_error("zoe", 2, "name a command");
  expect_error("zoe encodee", 2, "unknown command 'encodee'");
  expect_error("zoe encode clip.y4m", 2, "--output OUT is missing");
  expect_error("zoe encode clip.y4m -o ''", 2, "--output OUT is empty");
  expect_error("zoe encode clip.y4m -o a.mp4", 2, "use .mkv, .mov or .nut");
  expect_error(encode + "--speed 3", 2, "unknown option '--speed'");
  expect_error(encode + "other.y4m", 2, "unexpected argument");
  expect_error(encode + "--qp", 2, "--qp needs one value");
  expect_error(encode + "--qp 52", 2, "51");
  expect_error(encode + "--frames 0", 2, "--frames");
  expect_error(encode + "--size 99999x1", 2, "16384");
  expect_error(encode + "--pix-fmt rgb", 2, "nv12");
  expect_error(encode + "--disable nothing", 2, "nothing");
  expect_error("zoe decode a.zoe -o a.y4m --threads -1", 2, "threads");
  EXPECT_EQ(output_of("ls"), "clip.y4m\n");
}

TEST_F(Failure, UnusableInputHasStatus1) {
  output_of("touch empty; yes | head -c 999 >text; mkdir folder; true");
  expect_error("zoe encode missing.y4m -o a.zoe", 1, "No such file");
  expect_error("zoe encode empty -o a.zoe", 1, "is empty");
  expect_error("zoe encode folder -o a.zoe", 1, "is a folder");
  expect_error("zoe encode clip.y4m -o a.zoe --seek 9", 1, "has 9 frames");
  expect_error("zoe decode clip.y4m -o a.y4m", 1, "not a Zoetrope stream");
  expect_error("zoe decode text -o a.y4m", 1, "'text'");
  expect_error("zoe info text", 1, "'text'");
  EXPECT_EQ(output_of("ls"), "clip.y4m\nempty\nfolder\ntext\n");
}

TEST_F(Failure, ATinyFileThatClaimsAHugePictureIsRefusedBeforeAllocating) {
  if (!can_limit_memory()) GTEST_SKIP();
  const std::string limit = kSanitized ? "export ASAN_OPTIONS=max_allocation_size_mb=64; " : "ulimit -v 131072; ";
  for (const int frames : {0, 1}) {
    std::vector<uint8_t> stream;
    const SequenceHeader header{.format = {.geometry = {16384, 16384, ChromaFormat::k444, 10}}, .tools = {}};
    const uint32_t checksum = append_unit(UnitKind::kSequenceHeader, serialise(header), 0, stream);
    if (frames > 0) append_unit(UnitKind::kFrame, std::vector<uint8_t>(60), checksum, stream);
    append_unit(UnitKind::kEnd, end_payload(1), 0, stream);
    write_file(dir_ / "huge.zoe", std::string(stream.begin(), stream.end()));
    expect_error(limit + "zoe decode huge.zoe -o a.y4m --threads 2", 1, "too short for the 16384x16384 picture");
  }
  write_file(dir_ / "huge.y4m", "YUV4MPEG2 W16384 H16384 F25:1 C444p10\nFRAME\nabc");
  write_file(dir_ / "absurd.y4m", "YUV4MPEG2 W2000000000 H2000000000 F25:1\nFRAME\nabc");
  expect_error(limit + "zoe encode huge.y4m -o a.zoe", 1, "ends before its first frame");
  expect_error(limit + "cat huge.y4m | zoe encode - -o a.zoe", 1, "ends before its first frame");
  expect_error(limit + "zoe encode absurd.y4m -o a.zoe", 1, "from 1 to 16384");
}

TEST_F(Failure, ALoweredLimitOnPixelsHoldsForEveryKindOfInput) {
  output_of("zoe encode clip.y4m -o a.zoe --max-pixels 1536 --recon a.mkv && zoe decode a.zoe -o a_48x32.yuv");
  for (const std::string input : {"clip.y4m", "a.zoe", "a.mkv", "a_48x32.yuv"})
    expect_error("zoe encode -o b.zoe --max-pixels 1535 " + input, 1, "48x32 is over the limit of 1535");
  expect_error("zoe decode a.zoe --verify --max-pixels 1535", 1, "48x32 is over the limit of 1535");
}

// The caps are met in turn by the threads' stacks, the caller's pictures and the workers' own.
TEST_F(Failure, RunningOutOfMemoryIsAnError) {
  if (kSanitized || !can_limit_memory()) GTEST_SKIP();
  output_of("(echo YUV4MPEG2 W4096 H4096; for frame in 0 1; do echo FRAME; head -c 24M /dev/zero; done) > big.y4m");
  output_of("zoe encode big.y4m -o a.zoe --preset veryfast --frames 1");
  for (const int megabytes : {32, 64, 80}) {
    const std::string limit = fmt::format("ulimit -s 8192 -v {}; ", megabytes << 10);
    expect_error(limit + "zoe decode a.zoe -o a.y4m --threads 6", 1, "out of memory");
  }
  for (const int megabytes : {32, 96, 128, 160}) {
    const Outcome outcome =
        run(fmt::format("ulimit -s 8192 -v {}; zoe encode big.y4m -o b.zoe --threads 6", megabytes << 10));
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("zoe: error: out of memory"));
  }
  EXPECT_EQ(output_of("ls"), "a.zoe\nbig.y4m\nclip.y4m\n");
}

TEST_F(Failure, ADamagedStreamIsConcealedVerifiedOrStoppedAt) {
  output_of("zoe encode clip.y4m -o a.zoe --gop IPP --hash");
  EXPECT_THAT(output_of("zoe decode a.zoe --verify 2>&1"), HasSubstr("9 of 9 frames had a picture hash"));
  expect_error("zoe decode a.zoe --verify -o a.y4m", 2, "--verify writes nothing");
  expect_error("zoe decode a.zoe", 2, "--output OUT is missing");
  std::string stream = read_file(dir_ / "a.zoe");
  stream[stream.rfind("ZOE") - 3] ^= 1;
  write_file(dir_ / "a.zoe", stream);
  expect_damage("zoe decode a.zoe --verify", "frame 5 may be wrong");
  EXPECT_EQ(output_of("ls"), "a.zoe\nclip.y4m\n");
  expect_damage("zoe decode a.zoe -o a.y4m", "frame 5 may be wrong");
  EXPECT_EQ(read("a.y4m").frames.size(), 9);
  expect_damage("zoe decode a.zoe -o a.y4m --strict", "damaged at byte");
  EXPECT_EQ(read("a.y4m").frames.size(), 5);
}

TEST_F(Failure, CutInputKeepsItsWholeFramesAndHasStatus3) {
  expect_damage("head -c -1 clip.y4m | zoe encode - -o a.zoe --gop IPPP", "middle of frame 8");
  EXPECT_EQ(json_of("zoe info a.zoe --json")["frame_count"], 8);
  expect_damage("head -c 5000 clip.y4m | tail -c 4900 | zoe encode - --size 48x32 -o b.zoe", "middle of frame 2");
  expect_damage("head -c -1 a.zoe | zoe decode - -o a.y4m", "standard input");
  EXPECT_EQ(read("a.y4m").frames.size(), 8);
  expect_damage("head -c -1 a.zoe | zoe info -", "");
}

TEST_F(Failure, AFullDiskOrAClosedPipeIsAnError) {
  if (!file_exists("/dev/full")) GTEST_SKIP();
  make_clip("big.y4m", {256, 256}, 2);
  output_of("zoe encode big.y4m -o a.zoe --preset veryfast && ln -s /dev/full full.mkv");
  expect_error("zoe encode clip.y4m -o /dev/full", 1, "No space left");
  expect_error("zoe encode clip.y4m -o full.mkv", 1, "No space left");
  expect_error("zoe encode clip.y4m -o b.zoe --stats /dev/full", 1, "No space left");
  expect_error("zoe info a.zoe >/dev/full", 1, "No space left");
  expect_error("zoe decode a.zoe -o - | true", 1, "Broken pipe");
  EXPECT_FALSE(file_exists(dir_ / "b.zoe"));
}

TEST_F(Failure, TheInputIsNeverOverwritten) {
  output_of("cp clip.y4m copy.y4m; zoe encode clip.y4m -o a.zoe");
  expect_error("zoe encode clip.y4m -o ./clip.y4m", 2, "overwrite the input");
  expect_error("zoe encode - -o b.zoe --recon clip.y4m <clip.y4m", 2, "overwrite the input");
  expect_error("zoe encode clip.y4m -o - >>clip.y4m", 2, "overwrite the input");
  expect_error("zoe psnr copy.y4m clip.y4m --stats clip.y4m", 2, "overwrite the input");
  expect_error("zoe decode a.zoe -o a.zoe", 2, "overwrite the input");
  output_of("cmp clip.y4m copy.y4m");
}

TEST_F(Failure, AFailedRunLeavesExistingOutputAsItWas) {
  write_file(dir_ / "bad.y4m",
             "YUV4MPEG2 W1 H1 F1:1 Cmono10\nFRAME\n\x01\x01"
             "FRAME\n\xFF\xFF");
  output_of("zoe encode clip.y4m -o good.zoe; echo old | tee old.zoe old.mkv old.y4m old.csv");
  expect_error("zoe encode bad.y4m -o old.zoe --recon old.y4m --stats old.csv", 1, "above 1023");
  expect_error("zoe encode bad.y4m -o old.mkv", 1, "above 1023");
  // The limit would hit ThreadSanitizer's own file.
  if (!kThreadSanitized) expect_error("ulimit -f 4; zoe decode good.zoe -o old.y4m", 1, "File too large");
  EXPECT_EQ(output_of("cat old*"), "old\nold\nold\nold\n");
}

TEST_F(Failure, CtrlCFinishesAValidStream) {
  for (const std::string name : {"a.zoe", "a.mov"}) {
    EXPECT_EQ(signal_encoder("INT", name), 3);
    const int frames = json_of("zoe info --json " + name)["frame_count"];
    EXPECT_GT(frames, 60);
    EXPECT_THAT(output_of("cat log; rm log"), HasSubstr(fmt::format("has the first {} frames", frames)));
    output_of("zoe decode -o /dev/null " + name);
  }
}

TEST_F(Failure, WhatWasWrittenBeforeAKillDecodes) {
  for (const auto& [name, fewest_frames] : {std::pair{"a.zoe", 61}, {"a.mkv", 25}}) {
    EXPECT_EQ(signal_encoder("KILL", name), 128 + 9);
    expect_damage(fmt::format("rm log; zoe decode {} -o a.y4m", name), "");
    EXPECT_GE(read("a.y4m").frames.size(), fewest_frames) << name;
  }
}

}  // namespace
}  // namespace zoe::test
