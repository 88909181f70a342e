#include "common/dsp/vector/install.h"
#include "common/dsp/vector/wiener_features.h"

namespace zoe::ZOE_LEVEL {
namespace {

using wiener::CellLabels;
using wiener::Input;
using wiener::kCellSize;
using wiener::kTaps;
using wiener::kWeightBits;
using wiener::Weights;

constexpr int kRounding = 1 << kWeightBits >> 1;

/// Stores as many of the pixels as there is room for, which is a multiple of 4.
template <class Pixel, class V>
void store_up_to(Pixel* output, int room, V pixels) {
  if (room * sizeof(Pixel) >= sizeof(V)) return store(output, pixels);
  std::array<Pixel, sizeof(V) / sizeof(Pixel)> all;
  store(all.data(), pixels);
  for (int x = 0; x < room; x += 4) std::memcpy(output + x, &all[x], 4 * sizeof(Pixel));
}

/// weights(pair) gives the Pairs of two taps' weights.
template <class V, class Feature, class PairWeights>
V filtered(V centre, Feature feature, PairWeights weights) {
  const auto features = [&](int pair) { return pair_up(feature(2 * pair), feature(2 * pair + 1)); };
  return centre + weighted_sum<kWeightBits, kTaps / 2>(features, weights);
}

/// Finds the weights of the cells along a row of them. Cells past the block have no label, and borrow the last one's.
struct CellWeights {
  const uint8_t* labels;
  int last;
  const Weights* weights;

  /// In each part, 8 weights from `first_tap` on, of cells that are `step` apart.
  template <int Parts>
  Words<8 * Parts> gather(int first_cell, int step, int first_tap) const {
    return Tile<8, Parts>::gather(
        [&](int i) { return &weights[labels[std::min(first_cell + i * step, last)]][first_tap]; });
  }
};

/// Fills each part with its lane of 32 bits number `Lane`.
template <int Lane, class V>
V fill_parts(V vector) {
  return as<LaneOf<V>>(shuffle(as<int32_t>(vector), [](int i) { return i / 4 * 4 + Lane; }));
}

/// Filters `Lanes` columns of a row of cells.
template <int Lanes>
void filter_cells(const Input<uint16_t>& input, int x, int top, const CellWeights& cells, PlaneView<uint16_t> output) {
  const auto weights = array_of<kTaps / 2>([&]<int Pair>(Constant<Pair>) {
    const auto from_cell = [&](int cell) {
      return fill_parts<Pair % 4>(cells.gather<Lanes / 8>(cell, 2, Pair / 4 * 8));
    };
    return zipped_pairs(from_cell(x / kCellSize), from_cell(x / kCellSize + 1));
  });
  for (int y = top; y < top + kCellSize; ++y) {
    const Features<Lanes, uint16_t> features(input, x, y);
    const auto result = filtered(
        features.centre(), [&](int tap) { return features.of_luma(tap); }, [&](int pair) { return weights[pair]; });
    store_up_to(&output(x, y), input.size.width - x, to_pixels<uint16_t>(result));
  }
}

/// At 8 bits a feature fits a byte. Transposing four of them leaves one cell in each part of each vector.
template <int Lanes>
void filter_cells(const Input<uint8_t>& input, int x, int top, const CellWeights& cells, PlaneView<uint8_t> output) {
  using V = Bytes<Lanes>;
  using Sums = Ints<Lanes / 4>;
  constexpr int kQuads = kTaps / 4;
  std::array<std::array<V, kQuads>, 4> weights;
  std::array<Sums, 4> starts;
  unroll<4>([&](int cell) {
    const auto low_bytes = [&](int tap) { return cells.gather<Lanes / 16>(x / kCellSize + cell, 4, tap) & 255; };
    const V all = pack(low_bytes(0), low_bytes(8));
    Sums bias{};
    unroll<kQuads>([&]<int Quad>(Constant<Quad>) {
      weights[cell][Quad] = fill_parts<Quad>(all);
      if constexpr (kQuadBias != 0) bias = add_dot_quads(bias, splat<V>(kQuadBias), weights[cell][Quad]);
    });
    starts[cell] = kRounding - bias;
  });
  const V limit = splat<V>(input.usable_limit());
  for (int y = top; y < top + kCellSize; ++y) {
    const PlaneView<const uint8_t> samples = input.samples.at(x, y);
    const V centre = load<V>(samples.data);
    const V low = subtract_saturated(centre, limit);
    const V high = add_saturated(centre, limit);
    const V offset = kQuadBias - centre - centre;
    std::array<Sums, 4> sums = starts;
    unroll<kQuads>([&](int quad) {
      const auto features = transpose<2>(array_of<4>([&](int i) {
        const auto [dx, dy] = wiener::kLumaOffsets[4 * quad + i];
        return clamp(load<V>(&samples(dx, dy)), low, high) + clamp(load<V>(&samples(-dx, -dy)), low, high) + offset;
      }));
      unroll<4>([&](int cell) { sums[cell] = add_dot_quads(sums[cell], features[cell], weights[cell][quad]); });
    });
    const auto change = [&](int cell) {
      return narrow<kWeightBits>(WideSums<Words<Lanes / 2>>{sums[cell], sums[cell + 1]});
    };
    store_up_to(&output(x, y), input.size.width - x,
                pack(as<int16_t>(zip_low(centre, V{})) + change(0), as<int16_t>(zip_high(centre, V{})) + change(2)));
  }
}

template <class Pixel>
[[gnu::flatten]] void filter_luma(const Input<Pixel>& shared_input, const CellLabels& labels, const Weights* weights,
                                  PlaneView<Pixel> output) {
  assert(accepts::wiener_luma(shared_input));
  const Input<Pixel> input = shared_input;  // A copy, which the compiler knows that the output cannot change.
  with_lanes<kByteLanes / sizeof(Pixel)>(input.size.width, [&]<int Lanes>(Constant<Lanes>) {
    for (int y = 0; y < input.size.height; y += kCellSize) {
      const CellWeights cells{&labels[y / kCellSize * wiener::kCellsAcross], input.size.width / kCellSize - 1, weights};
      for (int x = 0; x < input.size.width; x += Lanes) filter_cells<Lanes>(input, x, y, cells, output);
    }
  });
}

template <class Pixel>
[[gnu::flatten]] void filter_chroma(const Input<Pixel>& input, const Weights& shared_weights, PlaneView<Pixel> output) {
  assert(accepts::wiener_chroma(input));
  const Weights weights = shared_weights;  // Likewise.
  for_each_chroma_run(input, [&, width = input.size.width]<class V>(int x, int y, V centre, auto feature) {
    const V result = filtered(centre, feature, [&](int pair) {
      const V both = broadcast<V, 4>(&weights[2 * pair]);
      return zipped_pairs(both, both);
    });
    store_up_to(&output(x, y), width - x, to_pixels<Pixel>(result));
  });
}

}  // namespace

template <class Pixel>
void install_wiener_filter(wiener::Kernels<Pixel>& kernels) {
  kernels.filter_luma = filter_luma<Pixel>;
  kernels.filter_chroma = filter_chroma<Pixel>;
}

template void install_wiener_filter(wiener::Kernels<uint8_t>&);
template void install_wiener_filter(wiener::Kernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
