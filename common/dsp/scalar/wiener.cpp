#include <cstdlib>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

using wiener::CellLabels;
using wiener::Correlations;
using wiener::Input;
using wiener::kCellSize;
using wiener::kTaps;
using wiener::Offset;
using wiener::Weights;
using Features = std::array<int, kTaps>;

int cell_of(int x, int y) { return y / kCellSize * wiener::kCellsAcross + x / kCellSize; }

/// The second derivative along `step`, summed over the dark squares of an 8x8 chessboard around a cell, at 8 bits.
template <class Pixel>
int curvature(PlaneView<const Pixel> cell, Offset step) {
  int sum = 0;
  for (int y = -2; y < kCellSize + 2; ++y) {
    for (int x = -2 + (y & 1); x < kCellSize + 2; x += 2) {
      sum += std::abs(2 * cell(x, y) - cell(x + step.x, y + step.y) - cell(x - step.x, y - step.y));
    }
  }
  return sum >> kExtraBits<Pixel>;
}

template <class Pixel>
uint8_t label_cell(PlaneView<const Pixel> cell) {
  const int across = curvature(cell, {1, 0});
  const int down = curvature(cell, {0, 1});
  const int falling = curvature(cell, {1, 1});
  const int rising = curvature(cell, {1, -1});
  const auto [straight_low, straight_high] = std::minmax(across, down);
  const auto [diagonal_low, diagonal_high] = std::minmax(falling, rising);
  const bool diagonal = diagonal_high * straight_low > straight_high * diagonal_low;
  const int high = diagonal ? diagonal_high : straight_high;
  const int low = diagonal ? diagonal_low : straight_low;
  const int strength = (high > 2 * low ? 1 : 0) + (2 * high > 9 * low ? 1 : 0);
  const int direction = strength == 0 ? 0 : strength + (diagonal ? 2 : 0);
  int activity = 0;
  for (const int bound : wiener::kActivityBounds) activity += across + down >= bound ? 1 : 0;
  const int orientation = (across > down ? 1 : 0) + (falling > rising ? 2 : 0);
  return static_cast<uint8_t>((direction * 5 + activity) * wiener::kOrientations + orientation);
}

template <class Pixel>
void classify(const Input<Pixel>& input, CellLabels& labels) {
  assert(accepts::wiener_luma(input));
  for (int y = 0; y < input.size.height; y += kCellSize) {
    for (int x = 0; x < input.size.width; x += kCellSize) labels[cell_of(x, y)] = label_cell(input.samples.at(x, y));
  }
}

template <class Pixel>
int paired_difference(const Input<Pixel>& input, int x, int y, Offset offset) {
  const PlaneView<const Pixel> centre = input.samples.at(x, y);
  const int limit = input.usable_limit();
  return std::clamp(centre(offset.x, offset.y) - centre(0, 0), -limit, limit) +
         std::clamp(centre(-offset.x, -offset.y) - centre(0, 0), -limit, limit);
}

template <class Pixel>
Features luma_features(const Input<Pixel>& input, int x, int y, int orientation) {
  Features features{};
  for (int tap = 0; tap < kTaps; ++tap) {
    features[tap] = paired_difference(input, x, y, wiener::kLumaOffsets[wiener::kOrientedTaps[orientation][tap]]);
  }
  return features;
}

template <class Pixel>
Features chroma_features(const Input<Pixel>& input, int x, int y) {
  const PlaneView<const Pixel> luma = input.luma.at(x << input.shift_x, y << input.shift_y);
  Features features{};
  int tap = 0;
  for (const Offset offset : wiener::kChromaOffsets) features[tap++] = paired_difference(input, x, y, offset);
  for (const Offset offset : wiener::kCrossOffsets) features[tap++] = luma(offset.x, offset.y) - luma(0, 0);
  return features;
}

template <class Pixel>
Pixel filtered(Pixel sample, const Features& features, const Weights& weights) {
  int sum = 0;
  for (int tap = 0; tap < kTaps; ++tap) sum += features[tap] * weights[tap];
  return clip_pixel<Pixel>(sample + round_shift(sum, wiener::kWeightBits));
}

template <class Pixel>
void filter_luma(const Input<Pixel>& input, const CellLabels& labels, const Weights* weights, PlaneView<Pixel> output) {
  assert(accepts::wiener_luma(input));
  for (int y = 0; y < input.size.height; ++y) {
    for (int x = 0; x < input.size.width; ++x) {
      output(x, y) = filtered(input.samples(x, y), luma_features(input, x, y, 0), weights[labels[cell_of(x, y)]]);
    }
  }
}

template <class Pixel>
void filter_chroma(const Input<Pixel>& input, const Weights& weights, PlaneView<Pixel> output) {
  assert(accepts::wiener_chroma(input));
  for (int y = 0; y < input.size.height; ++y) {
    for (int x = 0; x < input.size.width; ++x)
      output(x, y) = filtered(input.samples(x, y), chroma_features(input, x, y), weights);
  }
}

void correlate(const Features& features, int error, Correlations& sums) {
  for (int row = 0; row < kTaps; ++row) {
    for (int column = row; column < kTaps; ++column) sums[row][column] += features[row] * features[column];
    sums[row][kTaps] += features[row] * error;
  }
}

template <class Pixel>
void correlate_luma(const Input<Pixel>& input, const CellLabels& labels, PlaneView<const Pixel> source,
                    Correlations* classes) {
  assert(accepts::wiener_luma(input));
  for (int y = 0; y < input.size.height; ++y) {
    for (int x = 0; x < input.size.width; ++x) {
      const int label = labels[cell_of(x, y)];
      if (label == wiener::kIgnoredCell) continue;
      correlate(luma_features(input, x, y, label % wiener::kOrientations), source(x, y) - input.samples(x, y),
                classes[label / wiener::kOrientations]);
    }
  }
}

template <class Pixel>
void correlate_chroma(const Input<Pixel>& input, PlaneView<const Pixel> source, Correlations& correlations) {
  assert(accepts::wiener_chroma(input));
  for (int y = 0; y < input.size.height; ++y) {
    for (int x = 0; x < input.size.width; ++x)
      correlate(chroma_features(input, x, y), source(x, y) - input.samples(x, y), correlations);
  }
}

}  // namespace

template <class Pixel>
void install(wiener::Kernels<Pixel>& kernels) {
  kernels = {.classify = classify<Pixel>,
             .filter_luma = filter_luma<Pixel>,
             .filter_chroma = filter_chroma<Pixel>,
             .correlate_luma = correlate_luma<Pixel>,
             .correlate_chroma = correlate_chroma<Pixel>};
}

template void install(wiener::Kernels<uint8_t>&);
template void install(wiener::Kernels<uint16_t>&);

}  // namespace zoe::scalar
