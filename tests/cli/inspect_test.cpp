#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class Inspect : public ProgramTest {
 protected:
  void SetUp() override {
    write_scene(dir_ / "clip.y4m", {.geometry = {96, 64}, .pan = {3, -2}}, 4);
    ASSERT_EQ(run("zoe encode clip.y4m -o clip.zoe --gop IPPP --stats stats.json").status, 0);
  }

  json frames(const std::string& arguments) const {
    return json::parse(run("zoe inspect clip.zoe --json " + arguments).out)["frames"];
  }
};

TEST_F(Inspect, BlocksTileEachFrameAndBitsAddUpToItsSize) {
  const json all = frames("");
  ASSERT_EQ(all.size(), 4);
  for (const json& frame : all) {
    int area = 0;
    for (const json& block : frame["blocks"]) area += block["width"].get<int>() * block["height"].get<int>();
    EXPECT_EQ(area, 96 * 64);
    double bits = 0;
    for (const json& share : frame["bits"]) bits += share.get<double>();
    EXPECT_NEAR(bits, 8 * frame["bytes"].get<double>(), 0.01);
  }
}

TEST_F(Inspect, VectorsShowThePan) {
  const json frame = frames("--frame 1").at(0);
  const json pan = {{"reference", 0}, {"x", 3}, {"y", -2}};
  int area = 0;
  for (const json& block : frame["blocks"]) {
    if (block["vectors"].size() > 0 && block["vectors"][0] == pan)
      area += block["width"].get<int>() * block["height"].get<int>();
  }
  EXPECT_GT(area, 96 * 64 / 2);
}

TEST_F(Inspect, EachFrameIsPairedWithItsOwnSource) {
  const double psnr = json::parse(read_file(dir_ / "stats.json"))["frames"][2]["psnr_y"];
  EXPECT_NEAR(frames("--source clip.y4m --seek 1 --frames 2").at(1)["psnr_y"], psnr, 0.001);
  run("zoe encode clip.y4m -o clip.zoe --seek 2");
  EXPECT_GT(frames("--source clip.y4m --source-seek 2").at(0)["psnr_y"].get<double>(),
            frames("--source clip.y4m").at(0)["psnr_y"].get<double>() + 5);
}

TEST_F(Inspect, ThePngShowsTheChosenFrame) {
  const Outcome outcome =
      run("zoe inspect clip.zoe --frame 2 --source clip.y4m --view source --overlay none --zoom 1 -o frame.png && "
          "ffmpeg -v error -i frame.png -pix_fmt yuv420p frame.y4m && "
          "ffmpeg -v error -i clip.y4m -vf 'select=eq(n\\,2)' -frames:v 1 source.y4m && "
          "zoe psnr source.y4m frame.y4m --stats psnr.json");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const json psnr = json::parse(read_file(dir_ / "psnr.json"))["frames"][0]["psnr_y"];
  EXPECT_TRUE(psnr.is_null() || psnr > 40) << psnr;
}

TEST_F(Inspect, WithoutTheWebDecoderALongClipsPageTakesItsStartAndSaysSo) {
  write_scene(dir_ / "long.y4m", {.geometry = {8, 8}}, 70);
  EXPECT_THAT(run("zoe encode long.y4m -o long.zoe && ZOE_WEB_DECODER= zoe inspect long.zoe -o page.html").err,
              HasSubstr("frames 0 to 64"));
}

// web/test/inspector.test.js opens such pages, with the real decoder.
TEST_F(Inspect, AnInstalledWebDecoderGoesIntoThePageInPlaceOfPictures) {
  const Outcome outcome =
      run("mkdir -p bin share/zoe && cp \"$(command -v zoe)\" bin/ && "
          "echo '/*! Zoetrope */ </script>' > share/zoe/inspector-decoder.js && "
          "env -u ZOE_WEB_DECODER bin/zoe inspect clip.zoe -o page.html");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::string page = read_file(dir_ / "page.html");
  EXPECT_THAT(page, HasSubstr("/*! Zoetrope */ \\u003c/script>"));
  EXPECT_THAT(page, HasSubstr(run("base64 -w 0 clip.zoe").out));
  EXPECT_THAT(page, testing::Not(HasSubstr("image/png")));
}

TEST_F(Inspect, AWrongWebDecoderIsRefusedByName) {
  for (const std::string name : {"missing.js", "stats.json"}) {
    const Outcome outcome = run("ZOE_WEB_DECODER=" + name + " zoe inspect clip.zoe -o page.html");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr(name));
    EXPECT_FALSE(file_exists(dir_ / "page.html"));
  }
}

TEST_F(Inspect, ACutStreamIsShownAsFarAsItGoes) {
  EXPECT_EQ(run("head -c -20 clip.zoe | zoe inspect - -o page.html").status, 3);
  EXPECT_TRUE(file_exists(dir_ / "page.html"));
}

TEST_F(Inspect, RefusesInOneLineAndWritesNothing) {
  write_scene(dir_ / "small.y4m", {.geometry = {8, 8}}, 1);
  const std::vector<std::pair<std::string, int>> cases = {
      {"clip.zoe --frame 4", 1},    {"clip.zoe --source small.y4m", 1}, {"clip.y4m", 1},
      {"clip.zoe --view error", 2}, {"clip.zoe --overlay qp,bits", 2},  {"clip.zoe --frames 2", 2},
      {"clip.zoe --json", 2}};
  for (const auto& [arguments, status] : cases) {
    const Outcome outcome = run("zoe inspect -o out.png " + arguments);
    EXPECT_EQ(outcome.status, status) << arguments;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
    EXPECT_FALSE(file_exists(dir_ / "out.png"));
  }
}

}  // namespace
}  // namespace zoe::test
