#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

using neural::kToTenBits;
using neural::Sheet;

/// One line of a row of sites.
template <class V>
struct Line {
  V left;
  V right;
};

template <class V, class Pixel>
Line<V> read_line(const Pixel* samples) {
  const V first = load<V>(samples);
  if constexpr (sizeof(Pixel) == 1) {
    return {first & 255, as<int16_t>(as<uint16_t>(first) >> 8)};
  } else {
    const auto low = as<int32_t>(first);
    const auto high = as<int32_t>(load<V>(samples + kLanesOf<V>));
    return {pack_in_order(low & 0xffff, high & 0xffff), pack_in_order(low >> 16, high >> 16)};
  }
}

/// Both are clipped to bytes.
template <class V>
V two_channels(V first, V second) {
  const auto clip = [](V words) { return clamp(words, V{}, splat<V>(255)); };
  return clip(first) | clip(second) << 8;
}

template <class V>
V to_inputs(V first, V second, V gains) {
  const V neutral = splat<V>(neural::kNeutral);
  return two_channels(multiply_q15(first, gains) + neutral, multiply_q15(second, gains) + neutral);
}

template <class Pixel>
[[gnu::flatten]] void describe_luma(const neural::Evidence<Pixel>& luma, PlaneView<const int16_t> gains, int rows,
                                    Sheet inputs) {
  using V = Words<kUpTo16Lanes>;
  constexpr int16_t kToEighths = 8 * kToTenBits<Pixel>;
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < inputs.width; x += kUpTo16Lanes) {
      const auto sum_of_sites = [&](int right, int down) {
        const PlaneView<const Pixel> sites = luma.deblocked.at(2 * (x + right), 2 * (y + down));
        const Line<V> upper = read_line<V>(sites.row(0));
        const Line<V> lower = read_line<V>(sites.row(1));
        return upper.left + upper.right + lower.left + lower.right;
      };
      const V total =
          sum_of_sites(0, 0) * 4 + sum_of_sites(-1, 0) + sum_of_sites(1, 0) + sum_of_sites(0, -1) + sum_of_sites(0, 1);
      const V mean = total >> kExtraBits<Pixel>;
      const V gain = load<V>(&gains(x, y));
      unroll<2>([&](int line) {
        const auto [left, right] = read_line<V>(&luma.deblocked(2 * x, 2 * y + line));
        const Line<V> predicted = read_line<V>(&luma.prediction(2 * x, 2 * y + line));
        store(&inputs.map(line)(x, y), to_inputs(left * kToEighths - mean, right * kToEighths - mean, gain));
        store(&inputs.map(2 + line)(x, y),
              to_inputs((left - predicted.left) * kToEighths, (right - predicted.right) * kToEighths, gain));
      });
    }
  }
}

template <class Pixel>
[[gnu::flatten]] void describe_chroma(const std::array<neural::Evidence<Pixel>, 2>& chroma,
                                      PlaneView<const int16_t> gains, int rows, Sheet inputs) {
  using V = Words<kUpTo16Lanes>;
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < inputs.width; x += kUpTo16Lanes) {
      const auto read = [&](PlaneView<const Pixel> plane, int right = 0, int down = 0) {
        return read_row<kUpTo16Lanes>(&plane(x + right, y + down));
      };
      const auto detail = [&](int index) {
        const PlaneView<const Pixel> plane = chroma[index].deblocked;
        const V around = read(plane, -1, 0) + read(plane, 1, 0) + read(plane, 0, -1) + read(plane, 0, 1);
        return (read(plane) * 4 - around) * int16_t{4 * kToTenBits<Pixel>};
      };
      const auto change = [&](int index) {
        return (read(chroma[index].deblocked) - read(chroma[index].prediction)) * int16_t{16 * kToTenBits<Pixel>};
      };
      const V gain = load<V>(&gains(x, y));
      store(&inputs.map(0)(x, y), to_inputs(detail(0), detail(1), gain));
      store(&inputs.map(1)(x, y), to_inputs(change(0), change(1), gain));
    }
  }
}

using Sites = Words<kWordLanes>;

/// Each weight that is loaded serves this many vectors of sites.
constexpr int kVectors = 2;

template <class V>
BytePairs<V> read_channels(const int16_t* words) {
  const V both = load<V>(words);
  if constexpr (kHasByteDots<V>) {
    return both;
  } else {
    return {both & 255, as<int16_t>(as<uint16_t>(both) >> 8)};
  }
}

/// The sums of `Outputs` channels from `first` on, by channel and then by vector.
template <int Outputs>
std::array<Sites, Outputs * kVectors> sums_of(const neural::Layer& layer, Sheet input, int site, int first) {
  auto sums = array_of<Outputs * kVectors>([&](int i) { return splat<Sites>(layer.biases[first + i / kVectors]); });
  const neural::WeightPair* weights = layer.weights + first;
  for (int pair = 0; pair < layer.inputs / 2; ++pair) {
    unroll<neural::kTaps>([&](int tap) {
      const int16_t* words = &input.map(pair)(site + tap % 2, tap / 2);
      const auto channels = array_of<kVectors>([&](int i) { return read_channels<Sites>(words + i * kWordLanes); });
      unroll<Outputs>([&](int output) {
        const auto taps = broadcast<Sites, 4>(weights + output);
        unroll<kVectors>([&](int i) {
          Sites& sum = sums[output * kVectors + i];
          sum = pinned(add_weighted_bytes(sum, channels[i], taps));
        });
      });
      weights += layer.outputs;
    });
  }
  return sums;
}

[[gnu::flatten]] void hidden_layer(const neural::Layer& layer, Sheet input, int runs, Sheet output) {
  assert(accepts::hidden_layer(layer));
  constexpr int kOutputs = 4;
  for (int site = 0; site < runs * neural::kRun; site += kVectors * kWordLanes) {
    for (int first = 0; first < layer.outputs; first += kOutputs) {
      const auto sums = sums_of<kOutputs>(layer, input, site, first);
      unroll<kOutputs / 2>([&](int pair) {
        unroll<kVectors>([&](int i) {
          store(output.map(first / 2 + pair).data + site + i * kWordLanes,
                two_channels(sums[2 * pair * kVectors + i] >> neural::kSumBits,
                             sums[(2 * pair + 1) * kVectors + i] >> neural::kSumBits));
        });
      });
    }
  }
}

[[gnu::flatten]] void last_layer(const neural::Layer& layer, Sheet input, int runs, Sheet output) {
  assert(accepts::last_layer(layer));
  constexpr int kOutputs = neural::kOutputs / 2;
  for (int site = 0; site < runs * neural::kRun; site += kVectors * kWordLanes) {
    for (int first = 0; first < neural::kOutputs; first += kOutputs) {
      const auto sums = sums_of<kOutputs>(layer, input, site, first);
      unroll<kOutputs * kVectors>(
          [&](int i) { store(output.map(first + i / kVectors).data + site + i % kVectors * kWordLanes, sums[i]); });
    }
  }
}

using EightSites = Words<8>;

template <class Pixel>
EightSites correction_at(const neural::Corrections& corrections, int map, int x, int y) {
  const EightSites scales = load<EightSites>(&corrections.scales(x, y)) * splat<EightSites>(corrections.strength);
  return round_words<neural::kCorrectionBits<Pixel>>(
      multiply_q15(load<EightSites>(&corrections.sums.map(map)(x, y)), scales));
}

template <class Pixel>
[[gnu::flatten]] void correct_luma(PlaneView<const Pixel> input, const neural::Corrections& corrections,
                                   PlaneView<Pixel> output) {
  assert(accepts::corrections(corrections));
  using T = Tile<8, 1>;
  for (int y = 0; y < 2 * corrections.sites.height; ++y) {
    for (int x = 0; x < corrections.sites.width; x += T::kColumns) {
      const EightSites left = correction_at<Pixel>(corrections, y % 2 * 2, x, y / 2);
      const EightSites right = correction_at<Pixel>(corrections, y % 2 * 2 + 1, x, y / 2);
      T::write(output.at(2 * x, y), T::read(input.at(2 * x, y)) + zip_low(left, right));
      T::write(output.at(2 * x + T::kColumns, y), T::read(input.at(2 * x + T::kColumns, y)) + zip_high(left, right));
    }
  }
}

template <class Pixel>
[[gnu::flatten]] void correct_chroma(PlaneView<const Pixel> input, const neural::Corrections& corrections,
                                     PlaneView<Pixel> output) {
  assert(accepts::corrections(corrections));
  using T = Tile<8, 1>;
  T::cover(corrections.sites, [&](int x, int y) {
    T::write(output.at(x, y), T::read(input.at(x, y)) + correction_at<Pixel>(corrections, 0, x, y));
  });
}

}  // namespace

template <class Pixel>
void install_neural(neural::Kernels<Pixel>& kernels) {
  kernels = {.describe_luma = describe_luma<Pixel>,
             .describe_chroma = describe_chroma<Pixel>,
             .hidden_layer = hidden_layer,
             .last_layer = last_layer,
             .correct_luma = correct_luma<Pixel>,
             .correct_chroma = correct_chroma<Pixel>};
}

template void install_neural(neural::Kernels<uint8_t>&);
template void install_neural(neural::Kernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
