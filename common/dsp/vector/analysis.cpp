#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

template <class Pixel>
[[gnu::flatten]] void halve(PlaneView<const Pixel> input, Size size, PlaneView<Pixel> output) {
  assert(accepts::halve(size));
  using T = Tile<kWordLanes, 1>;
  using V = typename T::Samples;
  T::cover(size, [&](int x, int y) {
    const Pixel* upper = &input(2 * x, 2 * y);
    const Pixel* lower = upper + input.stride;
    V sums;
    if constexpr (sizeof(Pixel) == 1) {
      using Row = Bytes<kByteLanes>;
      sums = sum_pairs(load<Row>(upper)) + sum_pairs(load<Row>(lower));
    } else {
      const auto quads = [&](int from) { return sum_pairs(load<V>(upper + from) + load<V>(lower + from)); };
      sums = pack_in_order(quads(0), quads(kWordLanes));
    }
    T::write(output.at(x, y), round_words<2>(sums));
  });
}

/// The SADs at 8 positions.
template <class Pixel>
void eight_sads(PlaneView<const Pixel> block, PlaneView<const Pixel> reference, uint32_t* sads) {
  if constexpr (kHasSlidingSads<Pixel>) {
    decltype(sliding_sads(block.data, reference.data)) sums{};
    for (int y = 0; y < kSearchBlockSize; ++y) sums += sliding_sads(block.row(y), reference.row(y));
    const auto totals = as<int16_t>(sum_parts(sums));
    store(sads, zip_low(totals, Words<8>{}));
    store(sads + 4, zip_high(totals, Words<8>{}));
  } else {
    using V = Vector<PixelLane<Pixel>, std::min<int>(kSearchBlockSize, kByteLanes / sizeof(Pixel))>;
    std::array<decltype(no_sads<V>()), 8> sums{};
    for (int y = 0; y < kSearchBlockSize; ++y) {
      for (int x = 0; x < kSearchBlockSize; x += kLanesOf<V>) {
        unroll<8>([&](int i) { sums[i] = add_sads(sums[i], load<V>(&block(x, y)), load<V>(&reference(x + i, y))); });
      }
    }
    unroll<2>([&](int half) {
      store(sads + 4 * half, sum_lanes(array_of<4>([&](int i) { return to_ints(sums[4 * half + i]); })));
    });
  }
}

template <class Pixel>
[[gnu::flatten]] void sad_row(PlaneView<const Pixel> block, PlaneView<const Pixel> reference, int count,
                              uint32_t* sads) {
  assert(accepts::sad_row(count));
  for (int x = 0; x < count; x += 8) eight_sads(block, reference.at(x, 0), sads + x);
}

[[gnu::flatten]] void survivors(const BlockQuarters& block, PlaneView<const uint16_t> sums, int rows, uint16_t limit,
                                uint32_t* masks) {
  using V = Vector<uint16_t, kWordLanes>;
  const auto quarters = array_of<4>([&](int i) { return splat<V>(block[i]); });
  for (int y = 0; y < rows; ++y) {
    const auto passes = [&](int x) {
      V bound{};
      unroll<4>([&](int i) {
        const V there = load<V>(&sums(x + i % 2 * kQuarterSize, y + i / 2 * kQuarterSize));
        bound = add_saturated(bound, distance(there, quarters[i]));
      });
      return bound <= splat<V>(limit);
    };
    masks[y] = lane_bits(array_of<kEliminationRun / kWordLanes>([&](int i) { return passes(i * kWordLanes); }));
  }
}

/// centre + sum / total_weight, rounded. The numerator is below 2^23, so division in floating point is exact enough.
template <class V>
V weighted_mean(V centre, V sum, V total_weight) {
  const V numerator = centre * total_weight + sum + (total_weight >> 1);
  return convert<int32_t>(convert<float>(numerator) / convert<float>(total_weight));
}

template <class Pixel>
[[gnu::flatten]] void temporal_filter(PlaneView<const Pixel> block, Size size,
                                      std::span<const TemporalNeighbour<Pixel>> neighbours, int tolerance,
                                      PlaneView<Pixel> output) {
  assert(accepts::temporal_filter(size, neighbours, tolerance));
  constexpr int16_t kOne = 32767;
  with_constant<8, 16>(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    using V = typename T::Samples;
    const V reciprocal = splat<V>(kOne / tolerance);
    T::cover({Width, size.height}, [&](int x, int y) {
      const V centre = T::read(block.at(x, y));
      V total_weight = splat<V>(kTemporalUnitWeight);
      DotPairs<V> even_sums{};
      DotPairs<V> pair_sums{};
      for (const TemporalNeighbour<Pixel>& neighbour : neighbours) {
        const V difference = read_row<T::kLanes>(neighbour.samples + y * Width + x) - centre;
        const V ratio = min(abs(difference), splat<V>(tolerance)) * reciprocal;
        const V likeness = kOne - multiply_q15(ratio, ratio);
        const V weight = multiply_q15(multiply_q15(likeness, likeness), splat<V>(neighbour.weight));
        total_weight += weight;
        even_sums = add_dot_pairs(even_sums, as<int16_t>(as<int32_t>(weight) & 0xffff), difference);
        pair_sums = add_dot_pairs(pair_sums, weight, difference);
      }
      const auto even_sum = total_of(even_sums);
      const auto odd_sum = total_of(pair_sums) - even_sum;
      const auto even = weighted_mean(as<int32_t>(centre) & 0xffff, even_sum, as<int32_t>(total_weight) & 0xffff);
      const auto odd = weighted_mean(as<int32_t>(centre) >> 16, odd_sum, as<int32_t>(total_weight) >> 16);
      T::write(output.at(x, y), as<int16_t>(even | odd << 16));
    });
  });
}

template <class Pixel>
[[gnu::flatten]] void add_weighted_block(PlaneView<const Pixel> block, Size size, int16_t weight,
                                         PlaneView<int16_t> sums) {
  assert(accepts::mix(size));
  constexpr int kShift = 15 - log2_of(kUnitMixWeight) + kMixBits - kBitDepth<Pixel>;
  with_constant<4, 32>(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    const auto weights = splat<typename T::Samples>(weight);
    T::cover({Width, size.height}, [&](int x, int y) {
      const auto term = multiply_q15((T::read(block.at(x, y)) - kMidGrey<Pixel>) << kShift, weights);
      store_rows<T::kColumns, T::kRows>(sums.at(x, y), T::read(sums.at(x, y)) + term);
    });
  });
}

template <class Pixel>
[[gnu::flatten]] void settle(PlaneView<const int16_t> sums, Size size, PlaneView<Pixel> output) {
  assert(accepts::mix(size));
  with_constant<4, 32>(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    T::cover({Width, size.height}, [&](int x, int y) {
      T::write(output.at(x, y), round_words<kMixBits - kBitDepth<Pixel>>(T::read(sums.at(x, y))) + kMidGrey<Pixel>);
    });
  });
}

}  // namespace

template <class Pixel>
void install_analysis(AnalysisKernels<Pixel>& kernels) {
  kernels = {.halve = halve<Pixel>,
             .sad_row = sad_row<Pixel>,
             .survivors = survivors,
             .temporal_filter = temporal_filter<Pixel>,
             .add_weighted = add_weighted_block<Pixel>,
             .settle = settle<Pixel>};
}

template void install_analysis(AnalysisKernels<uint8_t>&);
template void install_analysis(AnalysisKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
