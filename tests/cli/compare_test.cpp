#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Compare : public ProgramTest {
 protected:
  Compare() { write_scene(dir_ / "clip.y4m", {.geometry = {96, 64}, .pan = {5, 0}}, 5); }

  Outcome compare(const std::string& arguments) const { return run("zoe compare -o out " + arguments); }
  std::string output(const std::string& name) const { return read_file(dir_ / ("out/" + name)); }
  json results() const { return json::parse(output("results.json")); }
};

TEST_F(Compare, ShowsWhatPredictionAndSearchRangeBuy) {
  const Outcome outcome = compare("clip.y4m --gop I,IPPPP --range 1,16 --qp 24,34");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("BD-PSNR"), HasSubstr("gop=IPPPP range=16")));
  EXPECT_THAT(output("results.csv"),
              AllOf(StartsWith("clip,gop,range,qp,kbps,psnr_y,"), HasSubstr("\nclip.y4m,IPPPP,16,34,")));
  EXPECT_THAT(output("plots/bd-rate-against-search-range.svg"), HasSubstr("Search range (pixels)"));
  const json configurations = results()["configurations"];
  EXPECT_EQ(configurations[1]["bd_rate"], 0);
  EXPECT_LT(configurations[3]["bd_rate"], -40);
  EXPECT_LT(configurations[3]["bd_rate"].get<double>() + 10, configurations[2]["bd_rate"]);
  EXPECT_GT(configurations[3]["search_points"], 0);
}

TEST_F(Compare, SaysWhatElseChangedInTheTableTheReportAndTheJson) {
  const Outcome outcome = compare("clip.y4m --gop I,IPPPP --range 0 --qp 27 --no-pictures");
  const std::string note = "The fixed range=0 also switches off vector-refinement, optical-flow, nudge.";
  EXPECT_THAT(outcome.out, AllOf(HasSubstr(note), HasSubstr("where --qp averages 27.0")));
  EXPECT_THAT(output("report.html"), HasSubstr(note));
  EXPECT_EQ(results()["side_effects"], json::array({note}));
  EXPECT_NEAR(results()["configurations"][0]["mean_qp"].get<double>(), 27 + 6, 1);
}

TEST_F(Compare, TheRecordedCommandsReproduceTheFigures) {
  ASSERT_EQ(compare("clip.y4m --gop IBBP --qp 30").status, 0);
  EXPECT_EQ(results()["command"], "zoe compare -o out clip.y4m --gop IBBP --qp 30");
  const json only = results()["runs"][0];
  const std::string commands = only["command"].get<std::string>() + " && " + only["decode_command"].get<std::string>();
  ASSERT_EQ(run(commands + " | zoe psnr clip.y4m - --stats psnr.json").status, 0);
  const json measured = json::parse(read_file(dir_ / "psnr.json"));
  EXPECT_EQ(only["bytes"], std::filesystem::file_size(dir_ / "stream.zoe"));
  EXPECT_DOUBLE_EQ(only["kbps"], only["bytes"].get<double>() * 8 * 25 / 5 / 1000);
  EXPECT_EQ(only["psnr_y"], measured["summary"]["psnr_overall"]["y"]);
  EXPECT_EQ(only["frames"][2]["psnr_v"], measured["frames"][2]["psnr_v"]);
  EXPECT_EQ(only["frames"][2]["type"], "B");
  EXPECT_THAT(only["frames"][2]["references"], testing::Contains(3));
}

TEST_F(Compare, DoesOnlyTheRunsThatAreMissing) {
  EXPECT_THAT(compare("clip.y4m --qp 30").err, HasSubstr("1 runs to do, 0 kept"));
  run("mv clip.y4m renamed.y4m; touch out/plots/mine.svg");
  EXPECT_THAT(compare("renamed.y4m --qp 30 --closed-gop=false,true --jobs 2").err, HasSubstr("1 runs to do, 1 kept"));
  EXPECT_FALSE(file_exists(dir_ / "out/plots/rate-and-distortion-clip-y4m.svg"));
  EXPECT_TRUE(file_exists(dir_ / "out/plots/mine.svg"));
  EXPECT_THAT(compare("renamed.y4m --qp 30 --frames 4").err, HasSubstr("1 runs to do, 0 kept"));
  EXPECT_THAT(run("cp \"$(command -v zoe)\" other; echo >> other; ./other compare renamed.y4m --qp 30 -o out").err,
              HasSubstr("1 runs to do, 0 kept"));
  run("truncate -s 100 out/cache/*.json");
  EXPECT_THAT(compare("renamed.y4m --qp 30").err, HasSubstr("1 runs to do, 0 kept"));
}

TEST_F(Compare, PicturesTakeFurtherRunsThatAreKeptAndStayOutOfTheResults) {
  const auto kept_runs = [&] { return std::stoi(run("ls out/cache/*.json | wc -l").out); };
  make_clip("other.y4m", {48, 32});
  ASSERT_EQ(compare("other.y4m clip.y4m --gop IPPPP,I --qp 30 --no-pictures").status, 0);
  EXPECT_THAT(output("report.html"), Not(HasSubstr("Pictures at equal size")));
  EXPECT_EQ(kept_runs(), 4);
  EXPECT_THAT(compare("clip.y4m --gop IPPPP,I --qp 30").err, HasSubstr("0 runs to do"));
  const std::string coarser_and_as_large = R"(alt="gop=I" data-caption="QP [34][0-9]: [0-9.]+ kbit/s \([-+][0-6]\.)";
  EXPECT_THAT(output("report.html"),
              AllOf(HasSubstr("Frame 3 of clip.y4m"), testing::ContainsRegex(coarser_and_as_large)));
  EXPECT_EQ(results()["runs"].size(), 2);
  EXPECT_THAT(output("results.json"), Not(HasSubstr("base64")));
  EXPECT_GT(kept_runs(), 4);
}

TEST_F(Compare, AblationGivesEachToolsWorth) {
  const Outcome outcome = compare("clip.y4m --ablate=deblock --qp 30,40");
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("\nwithout deblock "), HasSubstr("\ndeblock ")));
  const json all = results();
  EXPECT_THAT(all["runs"][2]["command"].get<std::string>(), HasSubstr("--disable deblock"));
  const double with = all["tools"][0]["bd_rate"];
  const double without = all["configurations"][1]["bd_rate"];
  EXPECT_NE(with, 0);
  EXPECT_NEAR((1 + with / 100) * (1 + without / 100), 1, 1e-9);
}

TEST_F(Compare, AFailedRunIsReportedAndLosesNoOther) {
  make_clip("deep.y4m", {48, 32, ChromaFormat::k420, 10});
  const Outcome outcome = compare("deep.y4m --qp 30 --peer mpeg2");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err,
              HasSubstr("'mpeg2' failed on 'deep.y4m' at QP 30: the encoder turned 48x32 yuv420p10le into"));
  EXPECT_THAT(output("report.html"), HasSubstr("'mpeg2' failed on"));
  EXPECT_GT(results()["runs"][0]["psnr_y"], 25);
}

TEST_F(Compare, AMissingPeerIsNamedBeforeAnythingRuns) {
  run(R"(mkdir bin; printf '#!/bin/sh\necho " V libx264"; echo " V libaom-av1"' > bin/ffmpeg; chmod +x bin/ffmpeg)");
  const Outcome lacking = run("PATH=$PWD/bin:$PATH zoe compare clip.y4m --peer x264,x265,svtav1,aom -o out");
  EXPECT_EQ(lacking.status, 1);
  EXPECT_THAT(lacking.err, HasSubstr("cannot run x265:medium (libx265), svtav1:8 (libsvtav1), aom:6 (libaom-av1);"));
  EXPECT_THAT(run("zoe=$(command -v zoe); PATH=/nowhere $zoe compare clip.y4m --peer x264 -o out").err,
              HasSubstr("install the package ffmpeg"));
  EXPECT_FALSE(file_exists(dir_ / "out"));
}

TEST_F(Compare, WrongUsageIsRefusedBeforeAnythingRuns) {
  for (const char* wrong : {"--qp 22,99", "--range ,", "--me full,best", "--peer vp7", "--peer x264:quick",
                            "--anchor x264", "--ablate=magic", "--cluster host", "--time moon"}) {
    const Outcome outcome = compare(std::string("clip.y4m ") + wrong);
    EXPECT_EQ(outcome.status, 2) << wrong;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }
  EXPECT_FALSE(file_exists(dir_ / "out"));
}

TEST_F(Compare, ACutClipIsMeasuredAsFarAsItGoes) {
  run("truncate -s -100 clip.y4m");
  EXPECT_EQ(compare("clip.y4m --qp 30").status, 3);
  EXPECT_EQ(results()["runs"][0]["frames"].size(), 4);
}

TEST_F(Compare, AnAwkwardNameStaysPlainText) {
  const std::string name = "<b>\"=1+1\",é.y4m";
  std::filesystem::rename(dir_ / "clip.y4m", dir_ / name);
  ASSERT_EQ(compare("'" + name + "' --qp 30 --peer x264:ultrafast").status, 0);
  for (const char* file : {"report.html", "plots/rate-and-distortion-b-1-1-y4m.svg"}) {
    EXPECT_THAT(output(file), AllOf(HasSubstr("&lt;b&gt;&quot;=1+1&quot;,é.y4m"), Not(HasSubstr("<b>"))));
  }
  EXPECT_THAT(output("results.csv"), HasSubstr("\n\"<b>\"\"=1+1\"\",é.y4m\","));
  const json runs = results()["runs"];
  for (const json& result : runs) {
    EXPECT_EQ(result["clip"], name);
    EXPECT_EQ(run(result["command"]).status, 0) << result["command"];
  }
}

}  // namespace
}  // namespace zoe::test
