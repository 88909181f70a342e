#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/pixel.h"
#include "common/plane_view.h"

/// The adaptive loop filter adds to each sample a weighted sum of 12 features: differences between it and the samples
/// around it, each limited so that the filter does not blur across strong edges.
namespace zoe::wiener {

inline constexpr int kTaps = 12;
inline constexpr int kWeightBits = 7;
inline constexpr int kReach = 3;  ///< How far outside a block samples are used.
inline constexpr int kCellSize = 4;
inline constexpr int kCellsAcross = kSuperblockSize / kCellSize;
inline constexpr int kClasses = 25;
inline constexpr int kOrientations = 4;

struct Offset {
  int x;
  int y;
};

/// A luma feature is the sum of the differences at an offset and at its opposite. Together they fill a 7x7 diamond.
inline constexpr std::array<Offset, kTaps> kLumaOffsets{
    {{0, -3}, {-1, -2}, {0, -2}, {1, -2}, {-2, -1}, {-1, -1}, {0, -1}, {1, -1}, {2, -1}, {-3, 0}, {-2, 0}, {-1, 0}}};

/// The first six chroma features are made in the same way, from a 5x5 diamond.
inline constexpr std::array<Offset, 6> kChromaOffsets{{{0, -2}, {-1, -1}, {0, -1}, {1, -1}, {-2, 0}, {-1, 0}}};
/// The other six are single, unlimited differences around the luma sample at the chroma sample's top left.
inline constexpr std::array<Offset, 6> kCrossOffsets{{{0, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}}};

/// For each orientation, the offset that each weight of a class applies to: as it is, transposed, mirrored, and both.
inline constexpr std::array<std::array<uint8_t, kTaps>, kOrientations> kOrientedTaps{
    {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
     {9, 4, 10, 8, 1, 5, 11, 7, 3, 0, 2, 6},
     {0, 3, 2, 1, 8, 7, 6, 5, 4, 9, 10, 11},
     {9, 8, 10, 4, 3, 7, 11, 5, 1, 0, 2, 6}}};

/// The activity at which each of the five levels of activity ends.
inline constexpr std::array<int, 4> kActivityBounds{64, 160, 448, 1024};

/// From -127 to 127, then zeros.
struct alignas(32) Weights : std::array<int16_t, 16> {};

/// For each 4x4 cell of a superblock, in rows of kCellsAcross: class * kOrientations + orientation.
using CellLabels = std::array<uint8_t, kCellsAcross * kCellsAcross>;
/// Leaves a cell out of the statistics.
inline constexpr uint8_t kIgnoredCell = 255;

/// Sums of products of the features with each other (only where column >= row) and, last in each row, with the error.
using Correlations = std::array<std::array<int64_t, kTaps + 1>, kTaps>;

/// A block to be filtered, with kReach valid samples on every side. Further samples, up to 32 past the right of the
/// block, may be read but change nothing.
template <class Pixel>
struct Input {
  PlaneView<const Pixel> samples;
  Size size;                      ///< Multiples of 8 for luma and of 4 for chroma, up to 64.
  int limit = 0;                  ///< On each difference.
  PlaneView<const Pixel> luma{};  ///< This and the subsampling are for chroma only.
  int shift_x = 0;
  int shift_y = 0;

  /// Less than a quarter of the range of samples, so that a feature of 8-bit samples fits a byte.
  int usable_limit() const { return std::min(limit, (1 << kBitDepth<Pixel>) / 4 - 1); }
};

template <class Pixel>
struct Kernels {
  /// Labels cells by the direction and strength of the texture around them.
  void (*classify)(const Input<Pixel>& input, CellLabels& labels);
  /// `weights` has an entry for each label, with the orientation already applied.
  void (*filter_luma)(const Input<Pixel>& input, const CellLabels& labels, const Weights* weights,
                      PlaneView<Pixel> output);
  void (*filter_chroma)(const Input<Pixel>& input, const Weights& weights, PlaneView<Pixel> output);
  /// Adds to the correlations of each class, with the orientation undone. The error is `source` less the input.
  void (*correlate_luma)(const Input<Pixel>& input, const CellLabels& labels, PlaneView<const Pixel> source,
                         Correlations* classes);
  void (*correlate_chroma)(const Input<Pixel>& input, PlaneView<const Pixel> source, Correlations& correlations);
};

}  // namespace zoe::wiener
