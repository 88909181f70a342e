#pragma once

#include "common/syntax/filter_syntax.h"
#include "common/syntax/hinted_coder.h"
#include "common/syntax/neural_syntax.h"
#include "common/syntax/superblock_syntax.h"

namespace zoe {

/// What a reader will write, and the cells from which it will take temporal motion.
inline void prefetch_for_reading(const Frame& frame, int column, int row) {
  frame.superblock(column, row).prefetch_contents();
  frame.cells().prefetch_superblock(column, row);
  for (int index = 0; index < std::min(frame.reference_count(), 2); ++index)
    frame.reference(index).cells->prefetch_superblock(column, row);
}

template <Coder C>
void code_slice_body(C& coder, Frame& frame, SuperblockRange slice) {
  begin_section(coder, Section::kHeaders);
  // The syntax stores each value back, and later frames may be reading a writer's filters already.
  WienerFilters filters = frame.filters();
  const SwitchedPlanes switched = code_filters(coder, frame, slice.first == 0, filters);
  if constexpr (C::kReads) frame.filters() = filters;
  const int columns = frame.tree().columns();
  for (int row = slice.first / columns; row * columns < slice.end; ++row) {
    SuperblockCoder<C> superblocks(coder, frame, frame.header().qp);
    const int end = std::min(slice.end - row * columns, columns);
    for (int column = slice.first % columns; column < end; ++column) {
      if (C::kReads && column + 1 < end) prefetch_for_reading(frame, column + 1, row);
      superblocks.code(column, row);
      begin_section(coder, Section::kHeaders);
      code_neural_choices(coder, frame, column, row);
      code_filter_switches(coder, frame, switched, column, row);
    }
  }
}

/// All that follows a slice's header.
template <Coder C>
void code_slice(C& coder, Frame& frame, SuperblockRange slice) {
  if constexpr (SteerableCoder<C>) {
    if (frame.uses(Tool::kNeuralOdds)) {
      Belief belief;
      HintedCoder hinted(coder, belief, frame);
      code_slice_body(hinted, frame, slice);
      return;
    }
  }
  code_slice_body(coder, frame, slice);
}

}  // namespace zoe
