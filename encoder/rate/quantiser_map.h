#pragma once

#include "common/stream/frame_header.h"
#include "encoder/lookahead/prepared_frame.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// What an error is worth in each part of a frame, and the quantiser that suits it.
class QuantiserMap {
 public:
  QuantiserMap() = default;
  QuantiserMap(const EncoderConfiguration& configuration, const PreparedFrame& prepared, double base_qp);

  /// Adds to the quantiser of one superblock, which may be done while others are being read.
  void coarsen(const BlockRect& superblock, double steps);

  int frame_qp() const { return frame_qp_; }
  float frame_error_weight() const { return frame_error_weight_; }
  /// What an error in a plane counts against one in luma.
  float plane_weight(int plane) const { return plane == 0 ? 1 : chroma_weight_; }

  /// The side of the squares in which the weight is constant.
  int tile_size() const { return 1 << tile_bits_; }

  /// The bits that a squared error of 1 in luma, at 8 bits, is worth; the mean over a rectangle.
  float error_weight(const BlockRect& rect) const;
  int qp(const BlockRect& rect) const;

 private:
  int tile_bits_ = 0;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<float> weights_;
  bool fixed_qp_ = false;
  int frame_qp_ = 0;
  float frame_error_weight_ = 0;
  float chroma_weight_ = 0;
};

}  // namespace zoe
