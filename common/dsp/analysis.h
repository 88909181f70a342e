#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "common/plane_view.h"

namespace zoe {

/// The side of the blocks that the motion search and the temporal filter work on.
inline constexpr int kSearchBlockSize = 16;

inline constexpr int kQuarterSize = kSearchBlockSize / 2;
/// The sum of the samples of each quarter of a search block, row by row.
using BlockQuarters = std::array<uint16_t, 4>;
/// How many positions are tested for elimination at once.
inline constexpr int kEliminationRun = 32;

/// A motion-compensated block from a neighbouring frame.
template <class Pixel>
struct TemporalNeighbour {
  const Pixel* samples = nullptr;  ///< In rows of the block's width.
  int weight = 0;                  ///< Up to kTemporalUnitWeight.
};

inline constexpr int kTemporalUnitWeight = 256;  ///< The weight of the frame that is being filtered.
inline constexpr int kMaxTemporalNeighbours = 16;

/// In a mix of blocks, the range of samples has this many bits,
inline constexpr int kMixBits = 12;
/// and this weight leaves a block as it is.
inline constexpr int kUnitMixWeight = 1 << kMixBits;

/// Opposite weights stay opposite, so that equal blocks cancel.
constexpr int16_t to_mix_weight(float weight) {
  return static_cast<int16_t>(std::clamp(weight * kUnitMixWeight, -32767.0F, 32767.0F));
}

/// What the encoder's lookahead needs.
template <class Pixel>
struct AnalysisKernels {
  /// Writes `size` means of 2x2 samples. May write up to 31 samples past the end of each row, and read to match.
  void (*halve)(PlaneView<const Pixel> input, Size size, PlaneView<Pixel> output);

  /// The SAD of a 16x16 block at each of `count` positions, one sample apart, from `reference` to the right. `count` is
  /// a multiple of 8.
  void (*sad_row)(PlaneView<const Pixel> block, PlaneView<const Pixel> reference, int count, uint32_t* sads);

  /// For each of `rows` rows, a bit for each of kEliminationRun positions, set if the differences between the block's
  /// quarters and those there add up to at most `limit`. `sums` has the sum of the 8x8 samples at each position.
  void (*survivors)(const BlockQuarters& block, PlaneView<const uint16_t> sums, int rows, uint16_t limit,
                    uint32_t* masks);

  /// A weighted mean of a block and its neighbours in time, in which a sample's weight falls to nothing as its
  /// difference nears `tolerance` (from 2 to 1023). Both sides are 8 or 16.
  void (*temporal_filter)(PlaneView<const Pixel> block, Size size, std::span<const TemporalNeighbour<Pixel>> neighbours,
                          int tolerance, PlaneView<Pixel> output);

  /// Adds a block's weighted difference from mid-grey to sums, which wrap around. The weight is above
  /// -32768. For this and the next, each side is 4, 8, 16 or 32.
  void (*add_weighted)(PlaneView<const Pixel> block, Size size, int16_t weight, PlaneView<int16_t> sums);
  /// Writes mid-grey plus such sums.
  void (*settle)(PlaneView<const int16_t> sums, Size size, PlaneView<Pixel> output);
};

}  // namespace zoe
