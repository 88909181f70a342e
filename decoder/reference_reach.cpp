#include "decoder/reference_reach.h"

#include <algorithm>

namespace zoe {

ReferenceReach::ReferenceReach(const Frame& frame) : rows_needed_(frame.tree().rows()) {
  const BlockTree& tree = frame.tree();
  for (int row = 0; row < tree.rows(); ++row) {
    std::array<int, kMaxReferences> lowest_line{};
    for (int column = 0; column < tree.columns(); ++column) {
      for (const Block& block : frame.superblock(column, row).blocks) {
        if (!block.is_inter()) continue;
        block.for_each_outer_vector([&](int reference, MotionVector vector) {
          const int line = block.rect().bottom() + (vector.y >> kVectorBits) + kReadMargin;
          lowest_line[reference] = std::max(lowest_line[reference], line);
        });
      }
    }
    for (int reference = 0; reference < frame.reference_count(); ++reference) {
      // A fade or a mask is applied to the whole reference at once.
      rows_needed_[row][reference] = frame.fades(reference) || frame.masks(reference)
                                         ? tree.rows()
                                         : std::min(lowest_line[reference] / kSuperblockSize + 1, tree.rows());
    }
  }
}

}  // namespace zoe
