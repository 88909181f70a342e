#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

using Rates = ProgramTest;

TEST_F(Rates, TwoPassesMeetTheBitrate) {
  make_clip("long.y4m", {48, 32}, 50);
  output_of("zoe encode long.y4m -o out.zoe --fps 25 --preset veryfast --bitrate 40 --two-pass");
  EXPECT_NEAR(std::stod(output_of("wc -c < out.zoe")), 10000, 200);
}

TEST_F(Rates, AFileIsScannedAndAPipeIsNot) {
  make_clip("long.y4m", {48, 32}, 60);
  const std::string options = " --preset veryfast --bitrate 40 -o - | cksum";
  const std::string piped = output_of("zoe encode - < long.y4m" + options);
  EXPECT_NE(output_of("zoe encode long.y4m" + options), piped);
  EXPECT_EQ(output_of("zoe encode long.y4m --no-scan" + options), piped);
  EXPECT_EQ(output_of("zoe encode long.y4m --low-delay" + options),
            output_of("zoe encode - --low-delay < long.y4m" + options));
}

TEST_F(Rates, TheRateAndTheSummaryGoByRealTime) {
  output_of(
      "ffmpeg -v error -f lavfi -i testsrc2=s=96x64:r=60:d=5 -vf \"select='gt(t,4)+not(mod(n,20))'\" -fps_mode vfr "
      "-c:v ffv1 uneven.mkv");
  const Outcome outcome = run("zoe encode uneven.mkv -o out.zoe --preset veryfast --bitrate 40 --two-pass");
  const double kilobits_per_second = std::stod(output_of("wc -c < out.zoe")) * 8 / 1000 / 5;
  EXPECT_NEAR(kilobits_per_second, 40, 2);
  EXPECT_NEAR(std::stod(outcome.err.substr(outcome.err.find("Bitrate") + 7)), kilobits_per_second, 0.1);
}

TEST_F(Rates, TwoPassesRefuseAPipe) {
  expect_error("zoe encode - -o out.zoe --bitrate 40 --two-pass < clip.y4m", 2, "give a file");
}

TEST_F(Rates, ATargetOutOfReachIsAWarning) {
  const Outcome outcome = run("zoe encode clip.y4m -o out.zoe --bitrate 1");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, testing::HasSubstr("zoe: warning: the bitrate is"));
}

}  // namespace
}  // namespace zoe::test
