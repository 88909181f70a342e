#pragma once

#include "common/syntax/filter_syntax.h"
#include "common/syntax/superblock_syntax.h"

namespace zoe {

/// What a reader will write, and the cells from which it will take temporal motion.
inline void prefetch_for_reading(const Frame& frame, int column, int row) {
  frame.superblock(column, row).prefetch_contents();
  frame.cells().prefetch_superblock(column, row);
  for (int index = 0; index < std::min(frame.reference_count(), 2); ++index)
    frame.reference(index).cells->prefetch_superblock(column, row);
}

/// All that follows a frame's header.
template <Coder C>
void code_frame(C& coder, Frame& frame) {
  begin_section(coder, Section::kHeaders);
  // The syntax stores each value back, and later frames may be reading a writer's filters already.
  WienerFilters filters = frame.filters();
  code_filters(coder, frame, filters);
  if constexpr (C::kReads) frame.filters() = filters;
  for (int row = 0; row < frame.tree().rows(); ++row) {
    SuperblockCoder<C> superblocks(coder, frame, frame.header().qp);
    for (int column = 0; column < frame.tree().columns(); ++column) {
      if (C::kReads && column + 1 < frame.tree().columns()) prefetch_for_reading(frame, column + 1, row);
      superblocks.code(column, row);
      begin_section(coder, Section::kHeaders);
      code_filter_switches(coder, frame, column, row);
    }
  }
}

}  // namespace zoe
