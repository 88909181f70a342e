#include "common/dsp/neural.h"

#include <cassert>

#include "common/dsp/preconditions.h"
#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

using neural::kToTenBits;
using neural::Sheet;

/// `eighths` is a difference in eighths of a 10-bit level.
int to_input(int eighths, int gain) { return std::clamp(neural::kNeutral + round_shift(eighths * gain, 15), 0, 255); }

int16_t two_channels(int first, int second) { return static_cast<int16_t>(first | second << 8); }

template <class Pixel>
int sum_of_site(PlaneView<const Pixel> site) {
  return site(0, 0) + site(1, 0) + site(0, 1) + site(1, 1);
}

template <class Pixel>
void describe_luma(const neural::Evidence<Pixel>& luma, PlaneView<const int16_t> gains, int rows, Sheet inputs) {
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < inputs.width; ++x) {
      const PlaneView<const Pixel> site = luma.deblocked.at(2 * x, 2 * y);
      const PlaneView<const Pixel> predicted = luma.prediction.at(2 * x, 2 * y);
      const int around = sum_of_site(site.at(-2, 0)) + sum_of_site(site.at(2, 0)) + sum_of_site(site.at(0, -2)) +
                         sum_of_site(site.at(0, 2));
      const int mean_in_eighths = (4 * sum_of_site(site) + around) * kToTenBits<Pixel> >> 2;
      for (int line = 0; line < 2; ++line) {
        const auto detail = [&](int i) {
          return to_input(site(i, line) * 8 * kToTenBits<Pixel> - mean_in_eighths, gains(x, y));
        };
        const auto change = [&](int i) {
          return to_input((site(i, line) - predicted(i, line)) * 8 * kToTenBits<Pixel>, gains(x, y));
        };
        inputs.map(line)(x, y) = two_channels(detail(0), detail(1));
        inputs.map(2 + line)(x, y) = two_channels(change(0), change(1));
      }
    }
  }
}

// Chroma varies less than luma, so its differences are doubled.
template <class Pixel>
void describe_chroma(const std::array<neural::Evidence<Pixel>, 2>& chroma, PlaneView<const int16_t> gains, int rows,
                     Sheet inputs) {
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < inputs.width; ++x) {
      const auto detail = [&](int index) {
        const PlaneView<const Pixel> site = chroma[index].deblocked.at(x, y);
        const int around = site(-1, 0) + site(1, 0) + site(0, -1) + site(0, 1);
        return to_input((4 * site(0, 0) - around) * 4 * kToTenBits<Pixel>, gains(x, y));
      };
      const auto change = [&](int index) {
        const int difference = chroma[index].deblocked(x, y) - chroma[index].prediction(x, y);
        return to_input(difference * 16 * kToTenBits<Pixel>, gains(x, y));
      };
      inputs.map(0)(x, y) = two_channels(detail(0), detail(1));
      inputs.map(1)(x, y) = two_channels(change(0), change(1));
    }
  }
}

using RunOfSums = std::array<int16_t, neural::kRun>;

RunOfSums sums_of(const neural::Layer& layer, Sheet input, int first_site, int output) {
  RunOfSums sums;
  sums.fill(layer.biases[output]);
  for (int pair = 0; pair < layer.inputs / 2; ++pair) {
    for (int tap = 0; tap < neural::kTaps; ++tap) {
      const neural::WeightPair weights = layer.weights[(pair * neural::kTaps + tap) * layer.outputs + output];
      const int16_t* words = &input.map(pair)(first_site + tap % 2, tap / 2);
      for (int i = 0; i < neural::kRun; ++i)
        sums[i] = static_cast<int16_t>(sums[i] + (words[i] & 255) * weights[0] + (words[i] >> 8 & 255) * weights[1]);
    }
  }
  return sums;
}

void hidden_layer(const neural::Layer& layer, Sheet input, int runs, Sheet output) {
  assert(accepts::hidden_layer(layer));
  const auto activate = [](int sum) { return std::clamp(sum >> neural::kSumBits, 0, 255); };
  for (int site = 0; site < runs * neural::kRun; site += neural::kRun) {
    for (int pair = 0; pair < layer.outputs / 2; ++pair) {
      const RunOfSums first = sums_of(layer, input, site, 2 * pair);
      const RunOfSums second = sums_of(layer, input, site, 2 * pair + 1);
      for (int i = 0; i < neural::kRun; ++i)
        output.map(pair).data[site + i] = two_channels(activate(first[i]), activate(second[i]));
    }
  }
}

void last_layer(const neural::Layer& layer, Sheet input, int runs, Sheet output) {
  assert(accepts::last_layer(layer));
  for (int site = 0; site < runs * neural::kRun; site += neural::kRun) {
    for (int index = 0; index < neural::kOutputs; ++index)
      std::ranges::copy(sums_of(layer, input, site, index), output.map(index).data + site);
  }
}

/// A site has `Side` samples each way.
template <class Pixel, int Side>
void correct(PlaneView<const Pixel> input, const neural::Corrections& corrections, PlaneView<Pixel> output) {
  assert(accepts::corrections(corrections));
  for (int y = 0; y < corrections.sites.height * Side; ++y) {
    for (int x = 0; x < corrections.sites.width * Side; ++x) {
      const int sum = corrections.sums.map(y % Side * Side + x % Side)(x / Side, y / Side);
      const int scaled = round_shift(sum * corrections.scales(x / Side, y / Side) * corrections.strength, 15);
      output(x, y) = clip_pixel<Pixel>(input(x, y) + round_shift(scaled, neural::kCorrectionBits<Pixel>));
    }
  }
}

}  // namespace

template <class Pixel>
void install(neural::Kernels<Pixel>& kernels) {
  kernels = {.describe_luma = describe_luma<Pixel>,
             .describe_chroma = describe_chroma<Pixel>,
             .hidden_layer = hidden_layer,
             .last_layer = last_layer,
             .correct_luma = correct<Pixel, 2>,
             .correct_chroma = correct<Pixel, 1>};
}

template void install(neural::Kernels<uint8_t>&);
template void install(neural::Kernels<uint16_t>&);

}  // namespace zoe::scalar
