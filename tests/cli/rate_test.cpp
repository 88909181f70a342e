#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

using Rates = ProgramTest;

TEST_F(Rates, TwoPassesMeetTheBitrate) {
  make_clip("long.y4m", {48, 32}, 50);
  output_of("zoe encode long.y4m -o out.zoe --fps 25 --preset veryfast --bitrate 40 --two-pass");
  EXPECT_NEAR(std::stod(output_of("wc -c < out.zoe")), 10000, 200);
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
