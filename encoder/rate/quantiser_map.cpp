#include "encoder/rate/quantiser_map.h"

#include <cmath>

#include "common/portable_math.h"

namespace zoe {
namespace {

/// A bit is worth a squared error of this times 2^((qp - 12) / 3).
constexpr double kLambdaScale = 0.6;
/// By frame type: the lookahead stops short of all that leans on I and P frames.
constexpr std::array<double, 3> kLogBoosts{0.35, 0.1, 0};
constexpr double kSsimConstant = 60;

template <class T, class Measure>
double tile_mean(const BlockMap<T>& map, int column, int row, int side, Measure measure) {
  double sum = 0;
  for (int y = row * side; y < (row + 1) * side; ++y) {
    for (int x = column * side; x < (column + 1) * side; ++x) sum += measure(map.nearest(x, y));
  }
  return sum / (side * side);
}

double exact_qp(float error_weight) { return 12 - 3 * portable_log2(error_weight * kLambdaScale); }

/// The logarithm of how well an error shows in a tile. As in SSIM, it is divided by the variance around it plus a
/// constant.
double log_visibility(const Tuning& tuning, const BlockMap<BlockCosts>& costs, int column, int row, int side) {
  if (tuning.masking == 0) return 0;
  constexpr double kGlare = 32;
  const auto flatness = [](const BlockCosts& block) {
    return 1 / (kSsimConstant + block.intra.satd * block.intra.satd);
  };
  const auto brightness = [](const BlockCosts& block) { return kGlare + block.brightness; };
  return tuning.masking * portable_log2(tile_mean(costs, column, row, side, flatness)) -
         tuning.darkness * portable_log2(tile_mean(costs, column, row, side, brightness));
}

/// Chroma counts for more because its errors are usually smaller than luma's. Where its noise is as strong, they are
/// not.
double chroma_relief(const NoiseEstimate& noise, Tune tune, double base_qp) {
  constexpr double kLumaErrorPerSquaredStep = 0.03;
  constexpr double kUsualErrorRatio = 2.7;
  const double coding_error = kLumaErrorPerSquaredStep * portable_exp2((base_qp - 4) / 3);
  // Beside clean luma, chroma that differs between frames is detail. The measures reward coding it, though a viewer
  // hardly sees it.
  constexpr double kMostChromaPerLumaNoise = 3;
  double chroma_noise = (noise.chroma_variances[0] + noise.chroma_variances[1]) / 2;
  if (tune != Tune::kVisual) chroma_noise = std::min(chroma_noise, kMostChromaPerLumaNoise * noise.usual_luma_variance);
  return std::min((coding_error + noise.usual_luma_variance) / (coding_error + kUsualErrorRatio * chroma_noise), 1.0);
}

}  // namespace

QuantiserMap::QuantiserMap(const EncoderConfiguration& configuration, const PreparedFrame& prepared, double base_qp)
    : tile_bits_(configuration.sequence.log2_qp_group),
      columns_(divide_up(configuration.geometry().width, tile_size())),
      rows_(divide_up(configuration.geometry().height, tile_size())),
      fixed_qp_(!configuration.uses(Tool::kAdaptiveQp)) {
  const FrameAnalysis& analysis = *prepared.analysis;
  const ImportanceMap& importance = prepared.importance;
  const Tuning& tuning = configuration.tuning;
  chroma_weight_ =
      tuning.chroma_weight *
      static_cast<float>(prepared.noise ? chroma_relief(*prepared.noise, configuration.settings.tune, base_qp) : 1);
  const FrameHeader& header = analysis.header();
  const int side = tile_size() / kSearchBlockSize;

  std::vector<double> log_factors;
  double log_sum = 0;
  double masking_sum = 0;
  for (int row = 0; row < rows_; ++row) {
    for (int column = 0; column < columns_; ++column) {
      double log_factor = 0;
      if (!importance.empty()) {
        log_factor = portable_log2(tile_mean(importance, column, row, side, [](float value) { return value; }));
        log_factor = tuning.importance_power * log_factor + kLogBoosts[static_cast<size_t>(header.type)];
      } else if (!fixed_qp_) {
        log_factor = portable_log2(assumed_importance(header));
      }
      log_sum += log_factor;
      const double masking = fixed_qp_ ? 0 : log_visibility(tuning, analysis.costs(), column, row, side);
      masking_sum += masking;
      log_factors.push_back(log_factor + masking);
    }
  }
  const double tiles = columns_ * rows_;
  const double leaf_weight = portable_exp2((12 - configuration.leaf_qp(base_qp)) / 3) / kLambdaScale;
  for (const double log_factor : log_factors)
    weights_.push_back(static_cast<float>(leaf_weight * portable_exp2(log_factor - masking_sum / tiles)));
  frame_error_weight_ = static_cast<float>(leaf_weight * portable_exp2(log_sum / tiles));
  frame_qp_ = std::clamp(static_cast<int>(std::lround(exact_qp(frame_error_weight_))), 0, kMaxQp);
}

void QuantiserMap::coarsen(const BlockRect& superblock, double steps) {
  const auto factor = static_cast<float>(portable_exp2(-steps / 3));
  const int end_column = std::min(superblock.right() >> tile_bits_, columns_);
  const int end_row = std::min(superblock.bottom() >> tile_bits_, rows_);
  for (int row = superblock.y >> tile_bits_; row < end_row; ++row) {
    for (int column = superblock.x >> tile_bits_; column < end_column; ++column)
      weights_[row * columns_ + column] *= factor;
  }
}

float QuantiserMap::error_weight(const BlockRect& rect) const {
  const int last_column = std::min((rect.right() - 1) >> tile_bits_, columns_ - 1);
  const int last_row = std::min((rect.bottom() - 1) >> tile_bits_, rows_ - 1);
  float sum = 0;
  int count = 0;
  for (int row = rect.y >> tile_bits_; row <= last_row; ++row) {
    for (int column = rect.x >> tile_bits_; column <= last_column; ++column, ++count)
      sum += weights_[row * columns_ + column];
  }
  return sum / static_cast<float>(count);
}

// Changes of quantiser cost bits, and a step of 1 is not worth them.
int QuantiserMap::qp(const BlockRect& rect) const {
  if (fixed_qp_) return frame_qp_;
  const double steps = (exact_qp(error_weight(rect)) - frame_qp_) / 2;
  return std::clamp(frame_qp_ + 2 * static_cast<int>(std::lround(steps)), 0, kMaxQp);
}

}  // namespace zoe
