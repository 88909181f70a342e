#include "common/dsp/preconditions.h"

#include <gtest/gtest.h>

#include <functional>

namespace zoe::test {
namespace {

TEST(KernelPreconditions, DrawTheLineWhereTheCommentsDo) {
  EXPECT_TRUE(accepts::block({4, 64}));
  EXPECT_FALSE(accepts::block({12, 8}));
  EXPECT_FALSE(accepts::block({8, 128}));
  EXPECT_TRUE(accepts::sad({8, 12}));
  EXPECT_FALSE(accepts::satd({8, 12}));
  EXPECT_TRUE(accepts::sse({4, 4}));
  EXPECT_FALSE(accepts::sad({4, 4}));

  const auto accepts_taps = [](std::array<int8_t, 4> taps) {
    return accepts::interpolation({8, 8}, 4, {.vertical = taps.data()});
  };
  EXPECT_TRUE(accepts_taps({-16, 48, 48, -16}));
  EXPECT_FALSE(accepts_taps({-17, 49, 48, -16}));
  EXPECT_FALSE(accepts_taps({0, 32, 31, 0}));

  EXPECT_TRUE(accepts::inverse({{64, 32}, Basis::kCosine, Basis::kSine}, {32, 32}));
  EXPECT_FALSE(accepts::inverse({{64, 32}, Basis::kCosine, Basis::kSine}, {33, 32}));
  EXPECT_FALSE(accepts::forward({{64, 32}, Basis::kSine, Basis::kCosine}));
}

void expect_assertions(const Kernels<uint8_t>& k) {
  constexpr Size kOdd{12, 6};
  const wiener::Input<uint8_t> input{.samples = {}, .size = kOdd};
  wiener::CellLabels labels{};
  wiener::Correlations sums{};
  wedge::LineErrors errors{};
  trellis::Group group{};
  group.first = kGroupSize;
  trellis::PathCosts costs{};
  trellis::Decisions decisions{};
  const std::initializer_list<std::function<void()>> bad_calls{
      [&] { k.distortion.sad({}, {}, kOdd); },
      [&] { k.distortion.sads_around({}, {}, kOdd); },
      [&] { k.distortion.satd({}, {}, kOdd); },
      [&] { k.distortion.sse({}, {}, kOdd); },
      [&] { k.distortion.subtract({}, {}, kOdd, nullptr); },
      [&] { k.inter.eight_tap.precise({}, kOdd, {}, nullptr); },
      [&] { k.inter.four_tap.pixels({}, kOdd, {}, {}); },
      [&] { k.inter.blend(nullptr, nullptr, 0, kOdd, {}); },
      [&] { k.inter.blend_along_flow(nullptr, nullptr, kOdd, {}); },
      [&] { k.wedge.blend({}, {}, {}, kOdd, {}); },
      [&] { k.wedge.weigh_errors({}, {}, kOdd, {}, errors); },
      [&] { k.intra.dc({}, kOdd, {}); },
      [&] { k.intra.planar({}, kOdd, {}); },
      [&] { k.intra.angular({}, kOdd, {}, {}); },
      [&] { k.transform.forward(nullptr, {kOdd}, nullptr); },
      [&] { k.transform.add_inverse(nullptr, {kOdd}, {}, {}); },
      [&] { k.quantise.last_above(nullptr, nullptr, 8, 0); },
      [&] { k.quantise.load_group({}, {}, 1, 0, group); },
      [&] { k.quantise.search_group(group, costs, decisions); },
      [&] { k.deblock.vertical_edge({}, {EdgeSegment{.max_change = 1024}}); },
      [&] { k.wiener.classify(input, labels); },
      [&] { k.wiener.filter_luma(input, labels, nullptr, {}); },
      [&] { k.wiener.filter_chroma(input, {}, {}); },
      [&] { k.wiener.correlate_luma(input, labels, {}, nullptr); },
      [&] { k.wiener.correlate_chroma(input, {}, sums); },
      [&] { k.analysis.halve({}, {}, {}); },
      [&] { k.analysis.sad_row({}, {}, 4, nullptr); },
      [&] { k.analysis.temporal_filter({}, kOdd, {}, 2, {}); },
      [&] { k.analysis.add_weighted({}, kOdd, 0, {}); },
      [&] { k.analysis.settle({}, kOdd, {}); },
      [&] { k.gradient.moments({}, {}, kOdd, nullptr); },
      [&] { k.ssim.sum_blocks({}, {}, 0, {}); },
      [&] { k.ssim.score_windows({}, {}, 0, nullptr); }};
  for (const auto& call : bad_calls) EXPECT_DEATH(call(), "Assertion") << "call " << &call - bad_calls.begin();
}

TEST(KernelPreconditionsDeathTest, AreAssertedByScalarAndVectorKernels) {
#ifdef NDEBUG
  GTEST_SKIP() << "this build has no assertions";
#endif
  expect_assertions(kernels_for<uint8_t>(CpuLevel::kScalar));
  expect_assertions(kernels_for<uint8_t>(best_cpu_level()));
}

}  // namespace
}  // namespace zoe::test
