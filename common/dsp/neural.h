#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/pixel.h"
#include "common/plane_view.h"

/// The kernels of the neural loop filter. Its networks work at half the resolution: a site is 2x2 luma samples, and in
/// 4:2:0 a sample of each chroma plane.
namespace zoe::neural {

inline constexpr int kInputs = 16;
inline constexpr int kOutputs = 6;  ///< A correction for each sample of a site.
inline constexpr int kMaxChannels = 24;
inline constexpr int kTaps = 4;  ///< A layer sees a site, and those to its right, below, and below right.
inline constexpr int kSumBits = 6;
inline constexpr int kMaxWeight = 64;  ///< So that two products always fit a word.
inline constexpr int kNeutral = 128;   ///< The input that stands for no difference.
inline constexpr int kRun = 64;        ///< Layers work on whole runs of this many sites.
inline constexpr int kFullStrength = 4;

template <class Pixel>
inline constexpr int16_t kToTenBits = 4 >> kExtraBits<Pixel>;

/// Maps of a word for each site, in rows without gaps. Between layers, a word has a channel in each byte, low first.
struct Sheet {
  int16_t* words = nullptr;
  int width = 0;
  ptrdiff_t map_stride = 0;

  PlaneView<int16_t> map(int index) const { return {words + index * map_stride, width}; }
  Sheet from_map(int index) const { return {map(index).data, width, map_stride}; }
};

/// For the two channels of a word, and the same again: 32 bits are what loads into every lane for free.
using WeightPair = std::array<int8_t, 4>;

struct Layer {
  int inputs = 0;                       ///< Channels. An even number.
  int outputs = 0;                      ///< A multiple of 4 in a hidden layer, and kOutputs in the last.
  const WeightPair* weights = nullptr;  ///< By pair of inputs, by tap, by output.
  const int16_t* biases = nullptr;
};

/// One plane of some sites, with a valid site on every side.
template <class Pixel>
struct Evidence {
  PlaneView<const Pixel> deblocked;
  PlaneView<const Pixel> prediction;
};

/// What is to be added to one plane of some sites.
struct Corrections {
  Sheet sums;                       ///< Of the last layer: four maps for luma, or one for a chroma plane.
  PlaneView<const int16_t> scales;  ///< From a sum to eighths of a 10-bit level, in 1/32768; below 8192.
  Size sites;                       ///< The width is a multiple of 8.
  int strength = kFullStrength;     ///< From 1 up to that.
};

template <class Pixel>
struct Kernels {
  /// Writes four maps: each sample less the mean around it, then each less its prediction. `gains` bring a 10-bit
  /// level to an input, in 1/4096. Reads and writes up to 15 sites past the end of each row, from the top down.
  void (*describe_luma)(const Evidence<Pixel>& luma, PlaneView<const int16_t> gains, int rows, Sheet inputs);
  /// The same in two maps, with Cb and Cr side by side.
  void (*describe_chroma)(const std::array<Evidence<Pixel>, 2>& chroma, PlaneView<const int16_t> gains, int rows,
                          Sheet inputs);
  /// Sums wrap around at 16 bits. They are shifted down by kSumBits and clipped to bytes.
  void (*hidden_layer)(const Layer& layer, Sheet input, int runs, Sheet output);
  /// Leaves each sum as it is, in a map of its own.
  void (*last_layer)(const Layer& layer, Sheet input, int runs, Sheet output);
  void (*correct_luma)(PlaneView<const Pixel> input, const Corrections& corrections, PlaneView<Pixel> output);
  void (*correct_chroma)(PlaneView<const Pixel> input, const Corrections& corrections, PlaneView<Pixel> output);
};

/// From the product of a sum, its scale and the strength to a sample.
template <class Pixel>
inline constexpr int kCorrectionBits = 7 - kExtraBits<Pixel>;

}  // namespace zoe::neural
