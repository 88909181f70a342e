#pragma once

#include <cstdint>
#include <vector>

#include "encoder/lookahead/prepared_frame.h"
#include "encoder/rate/frame_plan.h"

namespace zoe {

/// Cuts a frame into slices of the size that the settings ask for.
///
/// Rows are decided side by side, so those that share a slice are chosen beforehand, by the forecast of their size. A
/// row that is too large to share one is cut as it goes, by what its superblocks really take.
class Slicer {
 public:
  Slicer(const EncoderConfiguration& configuration, PreparedFrame& prepared, const FramePlan& plan);

  /// Counts a superblock that has been decided. If it does not fit, it starts a new slice and must be decided again.
  bool admit(int column, int row, double bits);

  /// Whether the next row is of the same slice.
  bool goes_on_below(int row) const { return goes_on_below_[row]; }

  /// The payloads of the slices' units. With the arithmetic coder, this leaves the frame's final contexts.
  std::vector<std::vector<uint8_t>> write(const FrameHeader& header);

 private:
  void group_rows(const std::vector<double>& row_bits);

  Frame& frame_;
  double slice_bits_ = 0;
  std::vector<bool> goes_on_below_;
  std::vector<double> room_;  ///< For each row: the bits left in its current slice. Endless if it is not to be cut.
};

}  // namespace zoe
