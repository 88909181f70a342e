#pragma once

#include "common/syntax/filter_syntax.h"
#include "common/syntax/superblock_syntax.h"

namespace zoe {

/// All that follows a frame's header.
template <Coder C>
void code_frame(C& coder, const Frame& frame) {
  begin_section(coder, Section::kHeaders);
  code_filters(coder, frame, frame.stored()->filters);
  for (int row = 0; row < frame.tree().rows(); ++row) {
    SuperblockCoder<C> superblocks(coder, frame, frame.header().qp);
    for (int column = 0; column < frame.tree().columns(); ++column) {
      superblocks.code(column, row);
      begin_section(coder, Section::kHeaders);
      code_filter_switches(coder, frame, column, row);
    }
  }
}

}  // namespace zoe
