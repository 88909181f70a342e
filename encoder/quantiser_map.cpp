#include "encoder/quantiser_map.h"

#include "common/knob.h"
#include "common/portable_math.h"

namespace zoe {
namespace {

/// Without the lookahead's measurements, a frame's place in the pyramid has to tell how much leans on it.
double assumed_importance(const FrameHeader& header) {
  if (!header.is_reference) return 1;
  if (header.type == FrameType::kI) return 12;
  return header.type == FrameType::kP ? 5 : std::max(4.0 - 0.7 * header.level, 1.4);
}

double mean_importance(const ImportanceMap& importance, int first_column, int first_row, int side) {
  double sum = 0;
  for (int row = first_row; row < first_row + side; ++row) {
    for (int column = first_column; column < first_column + side; ++column) sum += importance.nearest(column, row);
  }
  return sum / (side * side);
}

}  // namespace

double leaf_qp(const Configuration& configuration) {
  return configuration.settings.qp + (configuration.uses(Tool::kAdaptiveQp) ? KNOB(leaf_qp, 5) : 0);
}

QuantiserMap::QuantiserMap(const Configuration& configuration, const FrameHeader& header, const ImportanceMap& importance)
    : tile_bits_(configuration.sequence.log2_qp_group),
      columns_(divide_up(configuration.geometry().width, tile_size())),
      rows_(divide_up(configuration.geometry().height, tile_size())),
      lambda_scale_(header.type == FrameType::kI ? KNOB(lambda_i, 0.57) : (header.is_reference ? KNOB(lambda_p, 0.57) : KNOB(lambda_b, 0.57))),
      fixed_qp_(!configuration.uses(Tool::kAdaptiveQp)) {
  const double leaf_weight = portable_exp2((12 - leaf_qp(configuration)) / 3) / (fixed_qp_ ? lambda_scale_ : 0.57);
  const int blocks_across = tile_size() / kSearchBlockSize;
  double log_sum = 0;
  for (int row = 0; row < rows_; ++row) {
    for (int column = 0; column < columns_; ++column) {
      double factor = fixed_qp_ ? 1 : assumed_importance(header);
      if (!importance.empty()) factor = mean_importance(importance, column * blocks_across, row * blocks_across, blocks_across);
      double log_factor = portable_log2(factor) * KNOB(imp_pow, 1);
      if (!fixed_qp_) log_factor += (header.type == FrameType::kI ? KNOB(boost_i, 0) : header.type == FrameType::kP ? KNOB(boost_p, 0) : header.is_reference ? 0 : KNOB(boost_b, 0)) / 3;
      log_sum += log_factor;
      weights_.push_back(static_cast<float>(leaf_weight * portable_exp2(log_factor)));
    }
  }
  frame_error_weight_ = static_cast<float>(leaf_weight * portable_exp2(log_sum / (columns_ * rows_)));
  frame_qp_ = fixed_qp_ ? configuration.settings.qp : qp_for(frame_error_weight_);
}

float QuantiserMap::error_weight(const BlockRect& rect) const {
  const int last_column = std::min((rect.right() - 1) >> tile_bits_, columns_ - 1);
  const int last_row = std::min((rect.bottom() - 1) >> tile_bits_, rows_ - 1);
  float sum = 0;
  int count = 0;
  for (int row = rect.y >> tile_bits_; row <= last_row; ++row) {
    for (int column = rect.x >> tile_bits_; column <= last_column; ++column, ++count) sum += weights_[row * columns_ + column];
  }
  return sum / static_cast<float>(count);
}

int QuantiserMap::qp_for(float error_weight) const {
  const double exact = 12 - 3 * portable_log2(error_weight * lambda_scale_);
  int qp = static_cast<int>(exact + 0.5);
  if (frame_qp_ > 0) {
    const double step = KNOB(qp_step, 1);
    qp = frame_qp_ + int(step) * (static_cast<int>((exact - frame_qp_) / step + 100.5) - 100);
  }
  return std::clamp(qp, 0, kMaxQp);
}

}  // namespace zoe
