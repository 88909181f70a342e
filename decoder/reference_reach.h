#pragma once

#include <array>
#include <vector>

#include "common/frame.h"

namespace zoe {

/// How far down its references each row of a parsed frame reads, so that it need not wait for the rest of them.
class ReferenceReach {
 public:
  ReferenceReach() = default;
  explicit ReferenceReach(const Frame& frame);

  /// How many of a reference's rows of superblocks, from the top, are needed for one of the frame's. At least one.
  int rows_needed(int row, int reference) const { return rows_needed_[row][reference]; }

 private:
  std::vector<std::array<int, kMaxReferences>> rows_needed_;
};

}  // namespace zoe
