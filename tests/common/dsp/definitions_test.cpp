// Checks the scalar kernels, which define the results of all the others, against facts that do not come from them.

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "tests/common/dsp/workloads.h"

namespace zoe::test {
namespace {

const Kernels<uint8_t>& scalar() { return kernels_for<uint8_t>(CpuLevel::kScalar); }

/// Samples with room on every side, whose values are a function of the position.
template <class Sample = uint8_t>
class Canvas {
 public:
  template <class Function>
  explicit Canvas(Function function) {
    for (int y = -kMargin; y < kSide - kMargin; ++y) {
      for (int x = -kMargin; x < kSide - kMargin; ++x) view()(x, y) = static_cast<Sample>(function(x, y));
    }
  }
  Canvas() = default;

  PlaneView<Sample> view() { return PlaneView<Sample>{samples_.data(), kSide}.at(kMargin, kMargin); }
  int operator()(int x, int y) { return view()(x, y); }

  template <class Function>
  double largest_error(Size size, Function expected) {
    double largest = 0;
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x)
        largest = std::max<double>(largest, std::abs((*this)(x, y) - expected(x, y)));
    }
    return largest;
  }

 private:
  static constexpr int kMargin = 8;
  static constexpr int kSide = kSuperblockSize + 2 * kMargin;
  std::vector<Sample> samples_ = std::vector<Sample>(kSide * kSide);
};

Canvas<> flat(int value) {
  return Canvas([value](int, int) { return value; });
}

TEST(Distortion, AroundABlockIsLeftRightUpDown) {
  Canvas slope([](int x, int y) { return 40 + x + 3 * y; });
  Canvas lighter([](int x, int y) { return 45 + x + 3 * y; });
  EXPECT_EQ(scalar().distortion.sads_around(slope.view().at(1, 1), lighter.view().at(1, 1), {16, 8}),
            (std::array{4 * 128, 6 * 128, 2 * 128, 8 * 128}));
}

TEST(Distortion, OfAnOffsetAndOfOneSample) {
  const auto& kernels = scalar().distortion;
  Canvas grey = flat(100);
  Canvas lighter = flat(103);
  EXPECT_EQ(kernels.sad(grey.view(), lighter.view(), {16, 8}), 3 * 128);
  EXPECT_EQ(kernels.sse(grey.view(), lighter.view(), {16, 8}), 9 * 128);
  // An offset is one Hadamard coefficient of 64 times its size; a single sample is 64 coefficients of its size.
  EXPECT_EQ(kernels.satd(grey.view(), lighter.view(), {8, 8}), 3 * 64 / 4);
  Canvas dot([](int x, int y) { return x == 5 && y == 2 ? 120 : 100; });
  EXPECT_EQ(kernels.satd(grey.view(), dot.view(), {8, 8}), 64 * 20 / 4);
}

TEST(Interpolation, FindsTheMiddleOfARamp) {
  constexpr std::array<int8_t, 8> kHalf{-1, 3, -10, 40, 40, -10, 3, -1};
  Canvas ramp([](int x, int y) { return 60 + 2 * x + 4 * y; });
  Canvas output;
  scalar().inter.eight_tap.pixels(ramp.view(), {16, 16}, {kHalf.data(), kHalf.data()}, output.view());
  EXPECT_EQ(output.largest_error({16, 16}, [&](int x, int y) { return ramp(x, y) + 3; }), 0);
}

TEST(Flow, RecoversAKnownShift) {
  constexpr Size kSize{16, 16};
  const auto scene = [](double x, double y) { return 128 + 50 * std::sin(0.5 * x) + 50 * std::cos(0.45 * y); };
  std::array<int16_t, kSize.area()> before{};
  std::array<int16_t, kSize.area()> after{};
  for (int i = 0; i < kSize.area(); ++i) {
    const auto [y, x] = std::div(i, kSize.width);
    // The correction is of second order: it restores the contrast that averaging two shifted copies loses.
    before[i] = static_cast<int16_t>(std::lround(16 * scene(x + 0.45, y - 0.4)));
    after[i] = static_cast<int16_t>(std::lround(16 * scene(x - 0.45, y + 0.4)));
  }
  Canvas plain;
  Canvas corrected;
  scalar().inter.blend(before.data(), after.data(), kFullWeight / 2, kSize, plain.view());
  scalar().inter.blend_along_flow(before.data(), after.data(), kSize, corrected.view());
  double lost = 0;
  double restored = 0;
  for (int y = 1; y < kSize.height - 1; ++y) {
    for (int x = 1; x < kSize.width - 1; ++x) {
      const double loss = scene(x, y) - (before[y * kSize.width + x] + after[y * kSize.width + x]) / 32.0;
      lost += loss * loss;
      restored += loss * (corrected(x, y) - plain(x, y));
    }
  }
  // A shift of 7 is Hermite interpolation, which restores just what was lost.
  EXPECT_NEAR(std::ldexp(restored / lost, flow::kCorrectionShift - 7), 1, 0.15);
}

TEST(Intra, DiagonalsCopyTheEdgeAndFlatEdgesGiveAFlatBlock) {
  constexpr int kMargin = IntraEdges<uint8_t>::kEdgeMargin;
  std::array<uint8_t, 256> rising{};
  std::iota(rising.begin(), rising.end(), 0);
  std::array<uint8_t, 256> level{};
  level.fill(77);
  const FourTapBank nearest{{{0, 64, 0, 0}}};
  const auto diagonal = [](int x, int y) { return kMargin + x + y + 1; };
  Canvas output;
  scalar().intra.angular({&rising[kMargin], &level[kMargin]}, {16, 8}, {.slope = 32, .filters = &nearest},
                         output.view());
  EXPECT_EQ(output.largest_error({16, 8}, diagonal), 0);
  output = {};
  scalar().intra.angular({&level[kMargin], &rising[kMargin]}, {16, 8},
                         {.slope = 32, .transposed = true, .filters = &nearest}, output.view());
  EXPECT_EQ(output.largest_error({16, 8}, diagonal), 0);
  for (const auto predict : {scalar().intra.dc, scalar().intra.planar}) {
    output = {};
    predict({&level[kMargin], &level[kMargin]}, {8, 32}, output.view());
    EXPECT_EQ(output.largest_error({8, 32}, [](int, int) { return 77; }), 0);
  }
}

TEST(Transform, BasesAreOrthonormal) {
  for (int basis = 0; basis < kBases; ++basis) {
    for (int points = 4; points <= 64; points *= 2) {
      const int16_t* matrix = basis_matrix(static_cast<Basis>(basis), points);
      for (int u = 0; u < std::min(points, kMaxFrequencies); ++u) {
        for (int v = 0; v <= u; ++v) {
          const int product =
              std::inner_product(matrix + u * points, matrix + (u + 1) * points, matrix + v * points, 0);
          ASSERT_NEAR(std::ldexp(product, -2 * kBasisBits), u == v ? 1 : 0, 1e-3) << basis << " " << points;
        }
      }
    }
  }
}

TEST(Transform, ACosineIsOneCoefficient) {
  const Transform transform{{64, 16}};
  std::array<int16_t, 64 * 16> wave{};
  for (int i = 0; i < 64 * 16; ++i) {
    wave[i] = static_cast<int16_t>(std::lround(200 * std::cos(std::numbers::pi * 5 * (i % 64 + 0.5) / 64)));
  }
  std::array<int16_t, kMaxFrequencies * 16> coefficients{};
  scalar().transform.forward(wave.data(), transform, coefficients.data());
  const double peak = std::ldexp(200 * std::sqrt(64 * 16 / 2), transform.scale_bits());
  for (size_t i = 0; i < coefficients.size(); ++i) EXPECT_NEAR(coefficients[i], i == 5 ? peak : 0, peak / 1000) << i;
}

template <class Pixel>
void expect_round_trip(const Transform& transform, Rig& rig) {
  const auto& kernels = kernels_for<Pixel>(CpuLevel::kScalar).transform;
  constexpr int kMiddle = 1 << (kBitDepth<Pixel> - 1);
  const Size size = transform.size;
  const int16_t* residual = rig.packed<int16_t>(size, {-kMiddle, kMiddle - 1});
  std::array<int16_t, kMaxCoefficients> coefficients{};
  Canvas<Pixel> block([](int, int) { return kMiddle; });
  kernels.forward(residual, transform, coefficients.data());
  kernels.add_inverse(coefficients.data(), transform, size, block.view());
  EXPECT_LE(block.largest_error(size, [&](int x, int y) { return kMiddle + residual[y * size.width + x]; }),
            kBitDepth<Pixel> == 8 ? 0 : 3)
      << size.width << "x" << size.height;
}

TEST(Transform, RoundTripIsExactAt8BitsAndCloseAt10) {
  Rig rig(Texture::kNoise, 1);
  for (const Size size : {Size{4, 4}, Size{8, 4}, Size{8, 16}, Size{32, 8}, Size{32, 32}}) {
    for (int bases = 0; bases < kBases * kBases; ++bases) {
      const Transform transform{size, static_cast<Basis>(bases / kBases), static_cast<Basis>(bases % kBases)};
      expect_round_trip<uint8_t>(transform, rig);
      expect_round_trip<uint16_t>(transform, rig);
    }
  }
}

/// The cheapest way to each state, over every choice of parities from state 0. Rates must not depend on the class.
std::array<int, kTrellisStates> brute_force(const trellis::Group& group) {
  std::array<int, kTrellisStates> best{};
  best.fill(trellis::kDead);
  for (int parities = 0; parities < 2 << group.first; ++parities) {
    int state = 0;
    int cost = 0;
    for (int position = group.first; position >= 0; --position) {
      const int parity = parities >> position & 1;
      const int quantiser = group.two_quantisers ? state & 1 : 0;
      const int level = trellis::candidate(group.magnitudes[position], quantiser, parity);
      cost += (*group.level_costs[position])[quantiser][std::min(level, kEscapeLevel)][0] +
              trellis::escape_cost(level) +
              trellis::error_cost(group.magnitudes[position], quantiser, level, group.weight);
      state = kNextState[state][parity];
    }
    best[state] = std::min(best[state], cost);
  }
  return best;
}

TEST(Trellis, MatchesBruteForce) {
  trellis::LevelCosts rates{};
  for (int level = 0; level <= kEscapeLevel; ++level) {
    rates[0][level].fill(20 + 110 * level);
    rates[1][level].fill(45 + 90 * level);
  }
  for (int seed = 0; seed < 50; ++seed) {
    Rig rig(Texture::kNoise, seed);
    trellis::Group group = random_group(rig);
    group.level_costs.fill(&rates);
    group.start_mask = 0;
    group.first = seed % 10;
    group.weight /= 16;
    trellis::PathCosts costs{};
    std::fill(costs.begin() + 1, costs.end(), trellis::kDead);
    trellis::Decisions decisions{};
    scalar().quantise.search_group(group, costs, decisions);
    const std::array best = brute_force(group);
    for (int state = 0; state < kTrellisStates; ++state) {
      ASSERT_EQ(costs[state], best[state]) << "seed " << seed;
      if (best[state] == trellis::kDead) continue;
      int reached = 0;
      for (int position = group.first; position >= 0; --position)
        reached = kNextState[reached][decisions.levels[position][state] & 1];
      EXPECT_EQ(reached, state) << "seed " << seed;
    }
  }
}

TEST(Deblocking, SpreadsASmallStepAndKeepsALargeOne) {
  for (const int16_t wide : {0, 1}) {
    EdgeSegments segments;
    segments.fill({.max_change = 6, .flatness = 64, .wide = wide});
    Canvas small([](int x, int) { return x < 8 ? 100 : 112; });
    scalar().deblock.vertical_edge(small.view().at(8, 0), segments);
    EXPECT_LE(small.largest_error({15, 16}, [&](int x, int y) { return small(x + 1, y); }), wide == 1 ? 2 : 3);
    const auto real_edge = [](int, int y) { return y < 8 ? 20 : 230; };
    Canvas large(real_edge);
    scalar().deblock.horizontal_edge(large.view().at(0, 8), segments);
    EXPECT_EQ(large.largest_error({16, 16}, real_edge), 0);
  }
}

TEST(Wiener, TransposingTextureKeepsItsClassAndTurnsItsOrientation) {
  const auto label_of = [](auto texture) {
    Canvas canvas(texture);
    wiener::CellLabels labels{};
    scalar().wiener.classify({canvas.view(), {8, 8}}, labels);
    return std::div(labels[0], wiener::kOrientations);
  };
  const auto columns = label_of([](int x, int) { return 100 + 20 * (x & 1); });
  const auto rows = label_of([](int, int y) { return 100 + 20 * (y & 1); });
  EXPECT_EQ(columns.quot, rows.quot);
  EXPECT_EQ(columns.rem ^ rows.rem, 1);
  EXPECT_NE(columns.quot, 0);
  EXPECT_EQ(label_of([](int, int) { return 100; }).quot, 0);
}

TEST(Wiener, CorrelationsPredictWhatAFilterGains) {
  constexpr Size kSize{32, 32};
  constexpr int kTap = 11;
  Rig rig(Texture::kNoise, 1);
  const wiener::Input<uint8_t> input{rig.plane<uint8_t>(kSize, {100, 160}, wiener::kReach), kSize, 40};
  Canvas source = flat(130);
  const wiener::CellLabels labels{};
  wiener::Correlations sums{};
  scalar().wiener.correlate_luma(input, labels, source.view(), &sums);
  wiener::Weights weights{};
  weights[kTap] = 1 << wiener::kWeightBits >> 2;
  Canvas filtered;
  scalar().wiener.filter_luma(input, labels, &weights, filtered.view());
  const double before = scalar().distortion.sse(input.samples, source.view(), kSize);
  const double after = scalar().distortion.sse(filtered.view(), source.view(), kSize);
  const double predicted = static_cast<double>(8 * sums[kTap][wiener::kTaps] - sums[kTap][kTap]) / 16;
  EXPECT_NEAR(before - after, predicted, predicted / 100);
}

TEST(TemporalFilter, AveragesLikeSamplesAndIgnoresUnlikeOnes) {
  std::array<uint8_t, 64> near{};
  std::array<uint8_t, 64> far{};
  near.fill(104);
  far.fill(240);
  const std::array<TemporalNeighbour<uint8_t>, 2> neighbours{
      {{near.data(), kTemporalUnitWeight}, {far.data(), kTemporalUnitWeight}}};
  Canvas output;
  scalar().analysis.temporal_filter(flat(100).view(), {8, 8}, neighbours, 100, output.view());
  EXPECT_EQ(output.largest_error({8, 8}, [](int, int) { return 102; }), 0);
}

}  // namespace
}  // namespace zoe::test
