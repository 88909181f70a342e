#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "common/error.h"
#include "lab/compare/equal_size.h"
#include "lab/compare/frame_plots.h"
#include "lab/compare/run_json.h"
#include "lab/compare/svt_av1.h"
#include "lab/compare/sweep_plots.h"
#include "lab/compare/tables.h"

namespace zoe {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<Configuration> configurations_of(const SweepPlan& plan) {
  std::vector<std::string> notes;
  return expand(plan, notes);
}

std::vector<std::string> labels_of(const SweepPlan& plan) {
  std::vector<std::string> labels;
  for (const Configuration& configuration : configurations_of(plan)) labels.push_back(configuration.label);
  return labels;
}

TEST(Configurations, AreTheProductOfTheListsAndNamedByWhatVaries) {
  EXPECT_THAT(labels_of({{{"gop", {"I", "IPP", "ipp"}}, {"me", {"full"}}, {"range", {"4", "8"}}}}),
              ElementsAre("gop=I range=4", "gop=I range=8", "gop=IPP range=4", "gop=IPP range=8"));
  EXPECT_THAT(labels_of({}), ElementsAre("zoe"));
}

TEST(Configurations, ArgumentsLeaveOutDefaultsSoThatAWiderSweepFindsItsRuns) {
  const auto all = configurations_of({{{"closed-gop", {"false", "true"}}, {"preset", {"medium"}}}});
  EXPECT_THAT(encoder_arguments(all[0], 30), ElementsAre("--qp", "30"));
  EXPECT_THAT(encoder_arguments(all[1], 30), ElementsAre("--qp", "30", "--closed-gop"));
}

TEST(Configurations, AblationTurnsEachActiveToolOffInTurn) {
  const auto all = configurations_of({.options = {{"disable", {"deblock"}}}, .ablate = true});
  const ToolSet active = active_tools(all[0].settings);
  ToolSet ablated;
  for (const Configuration& ablation : std::span(all).subspan(1)) {
    ablated.add(ablation.ablated_tool->tool);
    EXPECT_EQ(ablation.settings.disabled, (ToolSet{Tool::kDeblock, ablation.ablated_tool->tool}));
  }
  EXPECT_EQ(ablated, active);
  EXPECT_THAT(labels_of({.ablate = true, .ablated_tools = {"deblock"}}), ElementsAre("zoe", "without deblock"));
}

TEST(Configurations, APeerRunsAtEachKeyFrameInterval) {
  const auto all = configurations_of({.options = {{"gop", {"I", "IPPP", "IBBP"}}}, .peers = {Peer("x264")}});
  ASSERT_EQ(all.size(), 5);
  EXPECT_EQ(all[3].label, "x264:medium keyint=1");
  EXPECT_THAT(shell_line(encoder_arguments(all[4], 27)),
              HasSubstr("-g 4 -preset medium -tune psnr -crf 25 -sc_threshold 0"));
}

TEST(SvtAv1, ThreadsAreACountOrALevelByItsVersion) {
  const auto values_for = [](const std::string& version) {
    std::vector<int> values;
    for (const int threads : {0, 1, 2, 3, 5, 6, 11, 12, 23, 24, 256}) {
      values.push_back(svt_av1_parallelism(threads, "Svt[info]: SVT [version]:\tSVT-AV1 Encoder Lib " + version));
    }
    return values;
  };
  for (const char* version : {"v1.4.1", "v2.2.1-5-gabcdef"}) {
    EXPECT_THAT(values_for(version), ElementsAre(0, 1, 2, 3, 5, 6, 11, 12, 23, 24, 256)) << version;
  }
  for (const char* version : {"v2.3.0", "v4.2.0", "v10.0.0", "abcdef"}) {
    EXPECT_THAT(values_for(version), ElementsAre(0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6)) << version;
  }
}

TEST(Configurations, TheAnchorIsFoundByWordsOfItsLabel) {
  const auto all =
      configurations_of({.options = {{"me", {"full", "diamond"}}, {"range", {"4", "48"}}}, .peers = {Peer("x265")}});
  EXPECT_EQ(find_configuration(all, "range=4,me=diamond"), 2);
  EXPECT_EQ(find_configuration(all, "X265"), 4);
  EXPECT_THAT([&] { find_configuration(all, "me=full"); }, ThrowsMessage<UsageError>(HasSubstr("fits 2")));
  EXPECT_THROW(find_configuration(all, "x264"), UsageError);
}

struct Behaviour {
  double size;  ///< Relative to the others.
  double seconds;
  double extra_psnr = 0;
};

/// Made-up results for one clip, with a configuration for each range.
Sweep sweep_of(const std::vector<std::string>& ranges, const std::vector<Behaviour>& behaviours, std::vector<int> qps) {
  Sweep sweep{{{.name = "clip", .frames = 25}}, configurations_of({{{"range", ranges}}}), std::move(qps)};
  for (const Behaviour& behaviour : behaviours) {
    for (const int qp : sweep.qps) {
      const double psnr = 60 - qp + behaviour.extra_psnr;
      sweep.results.push_back({.bytes = std::llround(1e6 * behaviour.size * std::exp2(-qp / 6)),
                               .psnr = {psnr},
                               .weighted_psnr = psnr,
                               .ssim = 1 - qp / 100.0,
                               .encode = {behaviour.seconds, 0},
                               .decode = {1, 0}});
    }
  }
  return sweep;
}

std::vector<std::string> column(const Table& table, const std::string& name) {
  const auto index = std::ranges::find(table.columns, name) - table.columns.begin();
  std::vector<std::string> texts;
  texts.reserve(table.rows.size());
  for (const std::vector<TableCell>& row : table.rows) texts.push_back(row.at(index).text);
  return texts;
}

TEST(Standings, TheBestAreThoseThatNoneBeatsOnBothSizeAndTime) {
  Sweep sweep = sweep_of({"1", "2", "3", "4"}, {{1, 1}, {0.8, 2}, {0.9, 3}, {0.8, 2.5}}, {24, 30, 36});
  EXPECT_THAT(column(standings_table(sweep), "BD-rate"), ElementsAre("+0.0%", "-20.0%", "-10.0%", "-20.0%"));
  EXPECT_THAT(column(standings_table(sweep), "best"), ElementsAre("*", "*", "", ""));
  sweep.anchor = 1;
  EXPECT_THAT(column(standings_table(sweep), "BD-rate"), ElementsAre("+25.0%", "+0.0%", "+12.5%", "+0.0%"));
  EXPECT_THAT(column(standings_table(sweep), "ratio"), ElementsAre("0.50x", "1.00x", "1.50x", "1.25x"));
}

TEST(Standings, SayWhyThereIsNoNumberAndWarnOfLittleOverlap) {
  Sweep sweep = sweep_of({"1", "2", "3", "4"}, {{1, 9}, {1, 1, 20}, {1, 1}, {1, 10, 9}}, {24, 30, 36});
  sweep.results[7] = {.error = "out of luck"};
  EXPECT_THAT(column(standings_table(sweep), "BD-rate"), ElementsAre("+0.0%", "no overlap", "failed", "~-64.6%"));
  EXPECT_THAT(column(standings_table(sweep), "best"), ElementsAre("*", "", "", "*"));
  EXPECT_THAT(failures(sweep), ElementsAre("'range=3' failed on 'clip' at QP 30: out of luck"));
}

TEST(Standings, OneQpGivesBitrateAndPsnr) {
  const Table table = standings_table(sweep_of({"1", "2"}, {{1, 1}, {0.5, 2, 1}}, {24}));
  EXPECT_THAT(column(table, "kbit/s"), ElementsAre("500.0", "250.0"));
  EXPECT_THAT(column(table, "PSNR"), ElementsAre("36.00 dB", "37.00 dB"));
}

TEST(SweepPlots, RangesStandInOrderWithAutoLast) {
  const Sweep sweep = sweep_of({"auto", "16", "0"}, {{1, 1}, {1.1, 1}, {2, 1}}, {24, 30});
  ASSERT_THAT(numeric_options(sweep), ElementsAre("range"));
  const Plot plot = option_plots(sweep, "range")[0];
  std::vector<std::pair<std::string, long>> points;
  for (const PlotPoint& point : plot.series.at(0).points) {
    points.emplace_back(plot.x.ticks.at(static_cast<size_t>(point.x)).label, std::lround(point.y));
  }
  EXPECT_THAT(points, ElementsAre(std::pair("0", 100), std::pair("16", 10), std::pair("auto", 0)));
}

TEST(EqualSize, TheQpComesFromTheNearestRuns) {
  const std::map<int, int64_t> sizes{{20, 16000}, {24, 8000}, {32, 4000}};
  EXPECT_EQ(qp_for_size(sizes, 8000), 24);
  EXPECT_EQ(qp_for_size(sizes, 9500), 23);
  EXPECT_EQ(qp_for_size(sizes, 6700), 26);
  EXPECT_EQ(qp_for_size(sizes, 32000), 16);
  EXPECT_EQ(qp_for_size(sizes, 2000), 40);
  EXPECT_EQ(qp_for_size(sizes, 10), 51);
  EXPECT_EQ(qp_for_size({{30, 1000}}, 2000), 24);
  EXPECT_EQ(qp_for_size({{30, 1000}, {40, 1000}}, 2000), 30);
}

TEST(FramePlots, ALongClipShowsMeansForEachType) {
  std::vector<FrameResult> frames;
  for (int frame = 0; frame < 100'000; ++frame) {
    const bool key = frame % 1000 == 0;
    frames.push_back({frame, key ? FrameType::kI : FrameType::kP, key ? 9000 : 1000 + frame % 2 * 2000, {40}});
  }
  const Plot plot = frame_bits_plot(frames, "long");
  EXPECT_EQ(plot.series.at(0).points.size(), 100);
  EXPECT_EQ(plot.series[0].points[0].y, 9);
  EXPECT_EQ(plot.series.at(1).points.size(), 400);
  EXPECT_EQ(plot.series[1].points[1].y, 2);
}

TEST(RunJson, AResultSurvivesTheCacheWithItsPerfectFrames) {
  constexpr double kPerfect = std::numeric_limits<double>::infinity();
  const RunResult result{.bytes = 7, .psnr = {kPerfect}, .frames = {{0, FrameType::kB, 56, {kPerfect}, 1, 2, 27, {1}}}};
  const std::string text = serialise(result);
  const RunResult parsed = parse_result(text).value_or(RunResult{});
  EXPECT_THAT(parsed.frames.at(0).psnr, ElementsAre(kPerfect));
  EXPECT_EQ(serialise(parsed), text);
  EXPECT_FALSE(parse_result(text.substr(0, text.size() / 2)));
  EXPECT_FALSE(parse_result("{}"));
}

TEST(Process, ArgumentsArriveAsTheyAreAndTheShellLineMeansTheSame) {
  const CommandLine command = {"printf", "%s\\n", "it's $HOME `id` *", "", "<b>\"=1+1\",é"};
  const std::vector<std::string> expected(command.begin() + 2, command.end());
  EXPECT_EQ(output_lines(command), expected);
  EXPECT_EQ(output_lines({"sh", "-c", shell_line(command)}), expected);
}

TEST(Process, AFailureNamesItsCause) {
  EXPECT_THAT(
      [] {
        output_lines({"sh", "-c", "echo note >&2; echo cause >&2; exit 3"});
      },
      ThrowsMessage<Error>("sh exited with status 3: cause"));
  EXPECT_THAT([] { output_lines({"sh", "-c", "kill -9 $$"}); }, ThrowsMessage<Error>("sh was ended by signal 9"));
  EXPECT_THAT([] { output_lines({"/no/such/program"}); }, ThrowsMessage<Error>(HasSubstr("cannot start")));
}

}  // namespace
}  // namespace zoe
