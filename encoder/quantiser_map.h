#pragma once

#include "common/stream/frame_header.h"
#include "encoder/configuration.h"
#include "encoder/lookahead/importance.h"

namespace zoe {

/// The quantiser of a block that nothing else leans on.
double leaf_qp(const Configuration& configuration);

/// What an error is worth in each part of a frame, and the quantiser that suits it.
class QuantiserMap {
 public:
  QuantiserMap() = default;
  /// `importance` may be empty.
  QuantiserMap(const Configuration& configuration, const FrameHeader& header, const ImportanceMap& importance);

  int frame_qp() const { return frame_qp_; }
  float frame_error_weight() const { return frame_error_weight_; }

  /// The side of the squares in which the weight is constant.
  int tile_size() const { return 1 << tile_bits_; }

  /// The bits that a squared error of 1 in luma, at 8 bits, is worth; the mean over a rectangle.
  float error_weight(const BlockRect& rect) const;
  int qp(const BlockRect& rect) const { return fixed_qp_ ? frame_qp_ : qp_for(error_weight(rect)); }

 private:
  int qp_for(float error_weight) const;

  int tile_bits_ = 0;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<float> weights_;
  double lambda_scale_ = 0;
  bool fixed_qp_ = false;
  int frame_qp_ = 0;
  float frame_error_weight_ = 0;
};

}  // namespace zoe
