#pragma once

#include <array>
#include <span>

#include "common/block.h"

namespace zoe {

/// Predicts a sample of a residual from three before it, with weights in eighths.
struct SamplePredictor {
  int left;
  int above;
  int corner;

  int inside(int left_value, int above_value, int corner_value) const {
    return round_shift(left * left_value + above * above_value + corner * corner_value, 3);
  }
  /// In the first row and the first column there is only one neighbour, and a predictor along the other axis has none.
  int in_first_row(int left_value) const { return round_shift(left * left_value, 3); }
  int in_first_column(int above_value) const { return round_shift(above * above_value, 3); }
};

/// A lossless residual's `transform` is an index into these.
inline constexpr std::array<SamplePredictor, 7> kSamplePredictors{
    {{0, 0, 0}, {3, 3, -1}, {5, 5, -3}, {6, 6, -4}, {7, 7, -6}, {7, 1, -1}, {1, 7, -1}}};

/// Subtracts each sample's prediction. Both arrays are in rows of the block's width.
void decorrelate(const int16_t* residual, Size size, SamplePredictor predictor, int16_t* values);

template <class Pixel>
void add_lossless_residual(std::span<const Level> levels, Size size, SamplePredictor predictor, PlaneView<Pixel> block);

}  // namespace zoe
