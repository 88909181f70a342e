#pragma once

#include <cstdint>
#include <vector>

#include "common/stream/frame_header.h"

namespace zoe {

/// Appends the B frames between two others, in the order and with the levels that the encoder gives them. The format
/// allows other pyramids, but this is a decoder's best guess at frames that are lost. `model` has all the other fields.
inline void append_pyramid(const FrameHeader& model, int64_t before, int64_t after, std::vector<FrameHeader>& frames) {
  const int64_t span = after - before;
  if (span < 2) return;
  // Even halves keep most frames midway between their references, which the decoder's refinements need.
  int64_t first_half = span / 2;
  if (span > 4 && first_half % 2 == 1) ++first_half;
  FrameHeader middle = model;
  middle.display_index = before + first_half;
  middle.is_reference = span > 2;
  frames.push_back(middle);
  ++middle.level;
  append_pyramid(middle, before, middle.display_index, frames);
  append_pyramid(middle, middle.display_index, after, frames);
}

}  // namespace zoe
