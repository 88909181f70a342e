#include <gmock/gmock.h>

#include <cmath>

#include "encoder/rate/buffer_plan.h"
#include "encoder/rate/frame_steering.h"
#include "encoder/rate/size_model.h"
#include "encoder/rate/survey.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

/// Through `bits` at quantiser 30, halving every 6 steps.
SizeCurve falling_curve(double bits) {
  SizeCurve curve;
  for (int knot = 0; knot < SizeCurve::kKnots; ++knot)
    curve[knot] = bits * std::exp2((30 - SizeCurve::qp_of(knot)) / 6.0);
  return curve;
}

FrameForecast forecast_with(Role role, double novel, double inherited = 0) {
  return {.role = role, .seconds = 0.04, .novel = falling_curve(novel), .inherited = falling_curve(inherited)};
}

TEST(Forecast, IsWithinAFactorOfTwoBeforeAnyCorrection) {
  const Clip clip = clip_of(busy_scene({128, 96}), 9);
  for (const int qp : {24, 32, 40, 48}) {
    double real = 0;
    double forecast = 0;
    for (const EncodedFrame& frame : encode(clip, "preset=veryfast qp=" + std::to_string(qp)).frames) {
      real += 8 * static_cast<double>(frame.packet.size());
      forecast += kEmptyFrameBits + frame.forecast.novel.at(qp);
    }
    EXPECT_NEAR(std::log2(real / forecast), 0, 1) << qp;
  }
}

TEST(SizeModel, LearnsFromFramesWithAPictureAndNotFromBlackOnes) {
  const FrameForecast picture = forecast_with(Role::kLeaf, 10000);
  SizeModel model;
  for (int i = 0; i < 200; ++i) model.learn(forecast_with(Role::kLeaf, 0), 0, 60);
  EXPECT_NEAR(model.bits(picture, 30), 10060, 1);
  for (int i = 0; i < 20; ++i) model.learn(picture, 36, 10060);
  EXPECT_NEAR(model.bits(picture, 30), 20060, 100);
}

TEST(SizeModel, AFrameFinerThanItsReferencesPaysToRefineThemOnce) {
  const FrameForecast still = forecast_with(Role::kAnchor, 0, 10000);
  SizeModel model;
  model.pass(forecast_with(Role::kKey, 10000), 31.5);
  EXPECT_EQ(model.bits(still, 30), kEmptyFrameBits);
  EXPECT_NEAR(model.bits(still, 24), kEmptyFrameBits + 10000, 1);
  model.pass(still, 24);
  EXPECT_EQ(model.bits(still, 24), kEmptyFrameBits);
}

TEST(BufferPlan, InLowDelaySharpensNothingUntilThereIsEnoughForTheNextCut) {
  const auto qp_after_key_frame_of = [](double bits) {
    Account account({.buffer = {100000, 100000}, .low_delay = true});
    account.add(forecast_with(Role::kKey, bits), 30, bits);
    const std::array next{forecast_with(Role::kAnchor, 500, bits)};
    return qp_for_buffer(account, {next}, 20);
  };
  EXPECT_NEAR(qp_after_key_frame_of(40000), 30, 0.05);
  EXPECT_LT(qp_after_key_frame_of(10000), 25);
}

TEST(Survey, KeepsItsSumsWhenALongVideoThinsItsMarks) {
  Survey survey;
  for (int i = 0; i < 9001; ++i) survey.add(forecast_with(Role::kLeaf, i < 4000 ? 910 : 1910));
  EXPECT_DOUBLE_EQ(survey.first_frames(1003).bits.at(30), 1003 * 1000);
  EXPECT_DOUBLE_EQ(survey.first_frames(9001).bits.at(30), 4000 * 1000 + 5001 * 2000);
  EXPECT_NEAR(survey.first_frames(8995).seconds, 8995 * 0.04, 1e-6);
}

TEST(Survey, CountsWhatTheBufferWithholdsOnlyIfLaterFramesMakeUpForIt) {
  for (const bool picture_stays : {true, false}) {
    Survey survey({20000, 100000});
    survey.add(forecast_with(Role::kKey, 100000));
    for (int i = 0; i < 50; ++i) survey.add(forecast_with(Role::kLeaf, 0, picture_stays ? 100000 : 0));
    EXPECT_NEAR(survey.whole().bits.at(30) - 50 * kEmptyFrameBits, picture_stays ? 100000 : 18000, 300);
  }
}

/// The bits of a frame of 8x6 superblocks that are `excess` times as large as planned, and its mean offset.
std::pair<double, double> steer_frame(double excess, bool by_diagonals) {
  constexpr int kColumns = 8;
  constexpr int kRows = 6;
  FrameSteering steering({.expected_bits = 48000, .most_bits = 60000}, std::vector(kColumns * kRows, 1.0), kColumns, 1);
  double total = 0;
  const int head_start = by_diagonals ? 2 : kColumns;
  for (int turn = 0; turn < kColumns + head_start * kRows; ++turn) {
    for (int row = kRows - 1; row >= 0; --row) {
      const int column = turn - head_start * row;
      if (column < 0 || column >= kColumns) continue;
      const double bits = std::round(1000 * excess * std::exp2(-steering.qp_offset(column, row) / 6));
      steering.record(column, row, bits);
      total += bits;
    }
  }
  return {total, steering.mean_qp_offset()};
}

TEST(FrameSteering, LeavesAFrameThatFitsAlone) { EXPECT_EQ(steer_frame(1.1, false), std::pair(52800.0, 0.0)); }

TEST(FrameSteering, BringsAFrameOfTwiceItsPlanUnderTheLimitInAnyOrder) {
  const auto [bits, offset] = steer_frame(2, false);
  EXPECT_THAT(bits, testing::AllOf(testing::Le(60000), testing::Ge(54000)));
  EXPECT_NEAR(offset, 4.5, 0.5);
  EXPECT_EQ(steer_frame(2, true), steer_frame(2, false));
}

}  // namespace
}  // namespace zoe::test
