#pragma once

#include "common/frame.h"
#include "encoder/lookahead/frame_analysis.h"

namespace zoe {

/// How far the vectors of a frame may point: within the user's range and, if the frame is coded while its references
/// still are, no further down than those are finished.
class VectorBounds {
 public:
  VectorBounds() = default;
  /// With a `motion` to go by, blocks read only as far below their own row as nearly all of that needs.
  VectorBounds(const Frame& frame, std::optional<int> range, const FrameAnalysis* motion);

  /// In whole pixels, as is the next.
  int range() const { return range_; }
  int furthest_down(const BlockRect& rect, int reference) const;
  /// How many of a reference's rows of superblocks, from the top, the blocks of a row may read.
  int rows_read(int row, int reference) const { return row + 1 + rows_below_[reference]; }

  bool allow(const Block& block) const;

 private:
  int range_ = kWidestRange;
  bool are_binding_ = false;
  std::array<int, kMaxReferences> rows_below_{};
};

}  // namespace zoe
