#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

template <class Pixel>
[[gnu::flatten]] void halve(PlaneView<const Pixel> input, Size size, PlaneView<Pixel> output) {
  using T = Tile<kWordLanes, 1>;
  using V = typename T::Samples;
  T::cover(size, [&](int x, int y) {
    const Pixel* upper = &input(2 * x, 2 * y);
    const Pixel* lower = upper + input.stride;
    V sums;
    if constexpr (sizeof(Pixel) == 1) {
      using Row = Bytes<kByteLanes>;
      sums = dot_pairs(load<Row>(upper), splat<Row>(1)) + dot_pairs(load<Row>(lower), splat<Row>(1));
    } else {
      const auto quads = [&](int from) { return sum_pairs(load<V>(upper + from) + load<V>(lower + from)); };
      sums = pack_in_order(quads(0), quads(kWordLanes));
    }
    T::write(output.at(x, y), round_words<2>(sums));
  });
}

/// The SADs at 8 positions. An instruction compares 4 samples of the block at all of them, in each part.
Ints<8> eight_sads(PlaneView<const uint8_t> block, PlaneView<const uint8_t> reference) {
  constexpr int kFirstQuads = 0b010'000;
  constexpr int kSecondQuads = 0b111'101;
  Vector<uint16_t, 16> sums{};
  for (int y = 0; y < kSearchBlockSize; ++y) {
    const auto row = raw(broadcast<Bytes<32>, 16>(block.row(y)));
    const auto windows = raw(gather_rows<16, 2>([&](int half) { return reference.row(y) + 8 * half; }));
    sums += as<uint16_t>(_mm256_mpsadbw_epu8(windows, row, kFirstQuads)) +
            as<uint16_t>(_mm256_mpsadbw_epu8(windows, row, kSecondQuads));
  }
  return convert<int32_t>(sum_parts(sums));
}

Ints<8> eight_sads(PlaneView<const uint16_t> block, PlaneView<const uint16_t> reference) {
  using T = Tile<kSearchBlockSize, 1>;
  std::array<T::Samples, 8> sums{};
  for (int y = 0; y < kSearchBlockSize; ++y) {
    unroll<8>([&](int x) { sums[x] += abs(T::read(block.at(0, y)) - T::read(reference.at(x, y))); });
  }
  const auto totals = [&](int first) {
    return sum_lanes(array_of<4>([&](int i) { return sum_pairs(sums[first + i]); }));
  };
  return join(totals(0), totals(4));
}

template <class Pixel>
[[gnu::flatten]] void sad_row(PlaneView<const Pixel> block, PlaneView<const Pixel> reference, int count,
                              uint32_t* sads) {
  for (int x = 0; x < count; x += 8) store(sads + x, eight_sads(block, reference.at(x, 0)));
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
        bound = add_saturated(bound, subtract_saturated(there, quarters[i]) | subtract_saturated(quarters[i], there));
      });
      return bound <= splat<V>(limit);
    };
#ifdef __AVX512F__
    masks[y] = _mm512_movepi16_mask(raw(passes(0)));
#else
    const auto packed = raw(_mm256_packs_epi16(raw(passes(0)), raw(passes(kWordLanes))));
    masks[y] = _mm256_movemask_epi8(shuffle(packed, [](int i) { return i % 2 * 2 + i / 2; }));
#endif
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
  constexpr int16_t kOne = 32767;
  with_constant<8, 16>(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    using V = typename T::Samples;
    const V reciprocal = splat<V>(kOne / tolerance);
    for (int y = 0; y < size.height; y += T::kRows) {
      const V centre = T::read(block.at(0, y));
      V total_weight = splat<V>(kTemporalUnitWeight);
      Ints<T::kLanes / 2> even_sum{};
      Ints<T::kLanes / 2> pair_sum{};
      for (const TemporalNeighbour<Pixel>& neighbour : neighbours) {
        const V difference = Tile<T::kLanes, 1>::by_column(neighbour.samples + y * Width) - centre;
        const V ratio = min(abs(difference), splat<V>(tolerance)) * reciprocal;
        const V likeness = kOne - multiply_q15(ratio, ratio);
        const V weight = multiply_q15(multiply_q15(likeness, likeness), splat<V>(neighbour.weight));
        total_weight += weight;
        even_sum = add_dot_pairs(even_sum, as<int16_t>(as<int32_t>(weight) & 0xffff), difference);
        pair_sum = add_dot_pairs(pair_sum, weight, difference);
      }
      const auto even = weighted_mean(as<int32_t>(centre) & 0xffff, even_sum, as<int32_t>(total_weight) & 0xffff);
      const auto odd = weighted_mean(as<int32_t>(centre) >> 16, pair_sum - even_sum, as<int32_t>(total_weight) >> 16);
      T::write(output.at(0, y), as<int16_t>(even | odd << 16));
    }
  });
}

}  // namespace

template <class Pixel>
void install_analysis(AnalysisKernels<Pixel>& kernels) {
  kernels = {.halve = halve<Pixel>,
             .sad_row = sad_row<Pixel>,
             .survivors = survivors,
             .temporal_filter = temporal_filter<Pixel>};
}

template void install_analysis(AnalysisKernels<uint8_t>&);
template void install_analysis(AnalysisKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
