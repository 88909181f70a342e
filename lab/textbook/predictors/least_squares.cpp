// Linear prediction fitted to the clip: the weights of six neighbours that give the least squared error. They solve
// the normal equations R w = r, where R holds the neighbours' correlations with each other and r those with the sample.

#include <cmath>

#include "lab/textbook/predictors/lossless_jpeg.h"
#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {
namespace {

constexpr int kTaps = 6;
constexpr int kWeightBits = 12;  ///< After the binary point. Both ends must predict alike, so weights are integers.

using Taps = std::array<int, kTaps>;
using NormalEquations = std::array<std::array<double, kTaps + 1>, kTaps>;  ///< R, with r as its last column.

bool has_all_taps(const ClipShape& shape, Position at) { return at.x >= 2 && at.y >= 2 && at.x + 1 < shape.width; }

Taps taps_at(const LumaClip& clip, Position at) {
  return {clip[at.moved(-1, 0)], clip[at.moved(0, -1)], clip[at.moved(-1, -1)],
          clip[at.moved(1, -1)], clip[at.moved(-2, 0)], clip[at.moved(0, -2)]};
}

NormalEquations correlations_in(const LumaClip& clip) {
  NormalEquations equations{};
  // A little extra on the diagonal keeps them solvable for a flat picture, whose neighbours are all the same.
  for (int row = 0; row < kTaps; ++row) equations[row][row] = 1;
  in_scan_order(clip.shape(), [&](Position at) {
    if (!has_all_taps(clip.shape(), at)) return;
    const Taps taps = taps_at(clip, at);
    for (int row = 0; row < kTaps; ++row) {
      for (int column = 0; column < kTaps; ++column) equations[row][column] += taps[row] * taps[column];
      equations[row][kTaps] += taps[row] * clip[at];
    }
  });
  return equations;
}

/// Gauss-Jordan elimination. R is positive definite, so no rows need to be swapped.
Taps solve(NormalEquations equations) {
  for (int pivot = 0; pivot < kTaps; ++pivot) {
    for (int row = 0; row < kTaps; ++row) {
      if (row == pivot) continue;
      const double factor = equations[row][pivot] / equations[pivot][pivot];
      for (int column = 0; column <= kTaps; ++column) equations[row][column] -= factor * equations[pivot][column];
    }
  }
  Taps weights{};
  for (int i = 0; i < kTaps; ++i) {
    weights[i] = static_cast<int>(std::lround(equations[i][kTaps] / equations[i][i] * (1 << kWeightBits)));
  }
  return weights;
}

auto weighted_sum(const Taps& weights) {
  return [weights](const LumaClip& clip, Position at) {
    if (!has_all_taps(clip.shape(), at)) return predict_jpeg<7>(clip, at);
    const Taps taps = taps_at(clip, at);
    int64_t sum = 1 << (kWeightBits - 1);
    for (int i = 0; i < kTaps; ++i) sum += int64_t{weights[i]} * taps[i];
    return static_cast<int>(sum >> kWeightBits);
  };
}

Residual analyse_least_squares(const LumaClip& clip) {
  const Taps weights = solve(correlations_in(clip));
  BitWriter side;
  for (const int weight : weights) side.put_number(fold_sign(weight));
  return {{prediction_errors(clip, weighted_sum(weights))}, side.bytes()};
}

LumaClip restore_least_squares(const Residual& residual, const ClipShape& shape) {
  BitReader side(residual.side_information);
  Taps weights{};
  for (int& weight : weights) weight = unfold_sign(side.get_number());
  return add_predictions(residual.parts[0], shape, weighted_sum(weights));
}

}  // namespace

const Predictor kLeastSquares{"least-squares", "Six neighbours, with weights fitted to the clip", analyse_least_squares,
                              restore_least_squares};

}  // namespace zoe::textbook
