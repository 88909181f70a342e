#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <png.h>

#include <limits>
#include <set>

#include "lab/report/factor_styles.h"
#include "lab/report/page.h"
#include "lab/report/plot.h"
#include "lab/report/table.h"
#include "lab/report/text.h"

namespace zoe {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST(ReportText, ValidTextKeepsUtf8AndReplacesTheRest) {
  EXPECT_EQ(valid_text("é 日本 🎞\n"), "é 日本 🎞\n");
  EXPECT_EQ(valid_text("caf\xE9"), "caf\uFFFD");
  EXPECT_EQ(valid_text("\x1B[0m"), "\uFFFD[0m");
  EXPECT_EQ(valid_text("\xC0\xBC"), "\uFFFD\uFFFD");            // An overlong '<'.
  EXPECT_EQ(valid_text("\xED\xA0\x80"), "\uFFFD\uFFFD\uFFFD");  // A surrogate.
}

TEST(ReportText, ShortensBetweenCharacters) {
  EXPECT_EQ(shortened("ééééé", 5), "ééééé");
  EXPECT_EQ(shortened("àbcdefgé", 5), "àb…gé");
}

TEST(ReportText, SlugIsSafeInAFileName) { EXPECT_EQ(slug("../<b>\"=1+1\",é.Y4M"), "b-1-1-y4m"); }

TEST(ReportText, Base64MatchesRfc4648) {
  const std::vector<uint8_t> bytes = {'f', 'o', 'o', 'b', 'a', 'r'};
  EXPECT_EQ(base64(std::span(bytes).first(4)), "Zm9vYg==");
  EXPECT_EQ(base64(std::span(bytes).first(5)), "Zm9vYmE=");
  EXPECT_EQ(base64(bytes), "Zm9vYmFy");
}

TEST(Markup, EscapesTextAndAttributes) {
  EXPECT_EQ(element("p", {{"title", "\"&"}, {"x", 1.234}, {"class", ""}}, "<b>").source(),
            R"(<p title="&quot;&amp;" x="1.23">&lt;b&gt;</p>)");
}

TEST(Table, CsvQuotesTextAndDefusesFormulasButNotNegativeNumbers) {
  const Table table{{"clip", "gain"}, {{{"a,\"b\""}, number_cell(-1.5, 1)}, {{"=1+1"}, {}}}};
  EXPECT_EQ(to_csv(table), "clip,gain\n\"a,\"\"b\"\"\",-1.5\n'=1+1,\n");
}

TEST(Table, TextAlignsByCharactersWithNumbersToTheRight) {
  const Table table{{"clip", "change"}, {{{"éé"}, signed_cell(2, 1, "%")}, {{"longer"}, {"none"}}}};
  EXPECT_EQ(to_text(table), "clip    change\néé       +2.0%\nlonger    none\n");
}

std::vector<std::string> tick_labels(const Axis& axis, const std::vector<double>& values) {
  const Scale scale(axis, values, 0, 100);
  std::vector<std::string> labels;
  for (const Tick& tick : scale.ticks()) labels.push_back(tick.label);
  return labels;
}

TEST(Scale, TicksAreRoundNumbers) {
  EXPECT_THAT(tick_labels({}, {29.7, 41.2}), ElementsAre("30", "32", "34", "36", "38", "40"));
  EXPECT_THAT(tick_labels({}, {-0.3, 0.3}), ElementsAre("-0.3", "-0.2", "-0.1", "0", "0.1", "0.2", "0.3"));
  EXPECT_THAT(tick_labels({.label = "", .logarithmic = true}, {90, 1100}), ElementsAre("100", "200", "500", "1000"));
  EXPECT_THAT(tick_labels({.label = "", .whole_numbers = true}, {0, 2}), ElementsAre("0", "1", "2"));
}

TEST(Scale, PutsALoneValueInTheMiddle) { EXPECT_DOUBLE_EQ(Scale({}, std::vector{7.0}, 0, 100)(7), 50); }

TEST(Plot, LeavesOutWhatAnAxisCannotShow) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const Plot plot{"title",
                  {.label = "x", .logarithmic = true},
                  {.label = "y"},
                  {{"a", {{0, 1, "at zero"}, {1, kInfinity, "perfect"}, {2, 3, "shown"}}}, {"empty"}}};
  const std::string svg = draw(plot).source();
  EXPECT_THAT(svg, HasSubstr("<title>shown</title>"));
  for (const char* absent : {"at zero", "perfect", "nan", "inf"}) EXPECT_THAT(svg, Not(HasSubstr(absent)));
}

TEST(Plot, LabelsOfNeighboursGoOnSeparateLines) {
  const std::string svg = draw({"title", {"x"}, {"y"}, {{"", {{1, 1, "", "first"}, {1, 1, "", "second"}}}}}).source();
  const auto y_of = [&](const std::string& label) {
    return std::stod(svg.substr(svg.rfind(" y=", svg.find(label)) + 4));
  };
  EXPECT_GE(std::abs(y_of(">first<") - y_of(">second<")), 12);
}

TEST(Palette, FortySeriesAllLookDifferent) {
  std::set<std::pair<std::string_view, Marker>> looks;
  for (size_t index = 0; index < 40; ++index) looks.emplace(series_style(index).colour, series_style(index).marker);
  EXPECT_EQ(looks.size(), 40);
}

/// Each style as the numbers of its colour, marker and dashes.
std::string looks_of(const std::vector<FactorLevels>& series) {
  std::string looks;
  for (const Style& style : factor_styles(series)) {
    looks += std::to_string(std::ranges::find(kSeriesColours, style.colour) - kSeriesColours.begin()) +
             std::to_string(static_cast<int>(style.marker)) +
             std::to_string(std::ranges::find(kSeriesDashes, style.dashes) - kSeriesDashes.begin()) + " ";
  }
  return looks;
}

TEST(Palette, ColourStandsForOneFactorAndMarkerAndDashesForTheOthers) {
  EXPECT_EQ(looks_of({{"I", "2"}, {"I", "8"}, {"IP", "2"}, {"IP", "8"}, {"x264"}}), "000 011 100 111 200 ");
  EXPECT_EQ(looks_of({{"a", "x", "1"}, {"a", "x", "2"}, {"a", "y", "1"}, {"b", "y", "2"}}), "000 001 010 111 ");
  EXPECT_EQ(looks_of({{"same", "1"}, {"same", "2"}}), "000 110 ");
}

TEST(Palette, AFactorWithTooManyLevelsForMarkersTakesTheColour) {
  std::vector<FactorLevels> series{{"b", "0"}};
  for (int level = 0; level < 7; ++level) series.push_back({"a", std::to_string(level)});
  EXPECT_EQ(looks_of(series), "000 011 111 211 311 411 511 611 ");
  series.push_back({"a", "7"});
  EXPECT_EQ(looks_of(series), "000 110 220 330 440 550 600 011 121 ");
}

template <class Pixel>
Picture one_pixel(int bit_depth, const std::array<Pixel, 3>& yuv) {
  Picture picture({1, 1, ChromaFormat::k420, bit_depth});
  for (int plane = 0; plane < 3; ++plane) picture.plane<Pixel>(plane)(0, 0) = yuv[plane];
  return picture;
}

TEST(Image, ConvertsByMatrixRangeAndDepth) {
  VideoFormat format;
  EXPECT_EQ(to_rgb(one_pixel<uint8_t>(8, {235, 128, 128}), format)(0, 0), (Rgb{255, 255, 255}));
  EXPECT_EQ(to_rgb(one_pixel<uint16_t>(10, {326, 361, 960}), format)(0, 0), (Rgb{255, 0, 0}));
  format.colour.matrix = 1;
  EXPECT_EQ(to_rgb(one_pixel<uint16_t>(10, {250, 409, 960}), format)(0, 0), (Rgb{255, 0, 0}));
  format.range = ColourRange::kFull;
  EXPECT_EQ(to_rgb(one_pixel<uint8_t>(8, {235, 128, 128}), format)(0, 0), (Rgb{235, 235, 235}));
}

TEST(Image, DifferenceIsAmplifiedAroundMidGrey) {
  EXPECT_EQ(luma_difference(one_pixel<uint8_t>(8, {10, 0, 0}), one_pixel<uint8_t>(8, {13, 0, 0}), 4)(0, 0).red, 116);
}

TEST(Image, PngReadsBackInColourAndInGrey) {
  for (const Rgb pixel : {Rgb{1, 2, 3}, Rgb{9, 9, 9}}) {
    RgbImage image({3, 2});
    image(2, 1) = pixel;
    const std::vector<uint8_t> file = to_png(image);
    png_image header{};
    header.version = PNG_IMAGE_VERSION;
    ASSERT_NE(png_image_begin_read_from_memory(&header, file.data(), file.size()), 0);
    header.format = PNG_FORMAT_RGB;
    std::vector<Rgb> pixels(size_t{header.width} * header.height);
    ASSERT_NE(png_image_finish_read(&header, nullptr, pixels.data(), 0, nullptr), 0);
    EXPECT_THAT(pixels, ElementsAre(Rgb{}, Rgb{}, Rgb{}, Rgb{}, Rgb{}, pixel));
  }
}

}  // namespace
}  // namespace zoe
