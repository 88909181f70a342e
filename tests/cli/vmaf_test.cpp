#include "lab/compare/vmaf.h"

#include <gmock/gmock.h>

#include "tests/cli/program_test.h"
#include "tests/support/scene.h"

namespace zoe::test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Runs the program with nothing on its path but what a test puts in bin/.
class VmafTest : public ProgramTest {
 protected:
  VmafTest() {
    make_clip("large.y4m", {64, 64}, 3);
    output_of("mkdir bin && ln -s \"$(command -v zoe)\" bin/zoe");
  }

  void install(const std::string& name, const std::string& script) const {
    output_of("cat > bin/" + name + " <<'END'\n#!/bin/sh\n" + script + "\nEND\nchmod +x bin/" + name);
  }

  Outcome run_alone(const std::string& command) const { return run("PATH=\"$PWD/bin\" " + command); }

  static constexpr const char* kWritesScores =
      R"(echo '{"frames": [{"metrics": {"vmaf": 90}}, {"metrics": {"vmaf": 60}}, {"metrics": {"vmaf": 75}}]}' > scores.json)";
};

TEST_F(VmafTest, SaysHowToGetItUnlessItIsNotWanted) {
  const Outcome outcome = run_alone("zoe psnr large.y4m large.y4m");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("install libvmaf"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("VMAF")));
  EXPECT_EQ(run_alone("zoe psnr large.y4m large.y4m --no-vmaf").err, "");
}

TEST_F(VmafTest, ComesFromLibvmafsProgram) {
  install("vmaf", std::string("[ \"$1\" = --version ] || ") + kWritesScores);
  EXPECT_THAT(run_alone("zoe psnr large.y4m large.y4m --stats s.json").out,
              HasSubstr("75.000, at worst 60.000 in frame 1"));
  EXPECT_EQ(json_of("cat s.json")["summary"]["vmaf"], 75);
  EXPECT_THAT(run_alone("zoe psnr clip.y4m clip.y4m").err, HasSubstr("at least 64x64"));
}

TEST_F(VmafTest, ComesFromAnFfmpegThatHasIt) {
  install("ffmpeg", std::string("[ \"$2\" = -filters ] && echo ' ... libvmaf VV->V' || ") + kWritesScores);
  EXPECT_THAT(run_alone("zoe psnr large.y4m large.y4m").out, HasSubstr("75.000"));
}

TEST_F(VmafTest, ItsFailureLeavesTheOtherFigures) {
  install("vmaf", "[ \"$1\" = --version ]");
  const Outcome outcome = run_alone("zoe psnr large.y4m large.y4m");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("VMAF is left out"));
  EXPECT_THAT(outcome.out, HasSubstr("PSNR of overall error"));
}

TEST_F(VmafTest, AComparisonAddsItToRunsThatWereKeptWithout) {
  const std::string compare = "zoe compare large.y4m --qp 30 --preset veryfast --no-pictures";
  EXPECT_THAT(run_alone(compare).out, Not(HasSubstr("VMAF")));
  install("vmaf", std::string("[ \"$1\" = --version ] || ") + kWritesScores);
  EXPECT_THAT(run_alone(compare).out, HasSubstr("75.00"));
  EXPECT_EQ(json_of("cat comparison/results.json")["runs"][0]["vmaf"], 75);
}

TEST(VmafMeter, BatchesDoNotChangeTheScores) {
  for (const Geometry geometry : {Geometry{96, 64}, Geometry{97, 65, ChromaFormat::kGrey, 10}}) {
    if (const auto obstacle = vmaf_obstacle(geometry)) GTEST_SKIP() << *obstacle;
    const auto scores = [&](size_t batch_bytes) {
      VmafMeter meter(geometry, batch_bytes);
      Scene noisy = busy_scene(geometry);
      noisy.noise = 12;
      for (const int frame : {0, 1, 1, 4, 5, 9, 9})
        meter.add(*busy_scene(geometry).picture(frame), *noisy.picture(frame));
      return meter.finish();
    };
    const std::vector<double> whole = scores(VmafMeter::kUsualBatchBytes);
    EXPECT_EQ(whole.size(), 7U);
    EXPECT_LT(mean_score(whole), 100);
    EXPECT_EQ(scores(1), whole);
  }
}

}  // namespace
}  // namespace zoe::test
