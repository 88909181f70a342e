#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "common/frame_type.h"

namespace zoe {

/// What a frame's header says about it, and the room it takes in the stream.
struct FrameInfo {
  int64_t display_index = 0;
  int64_t coding_index = 0;
  FrameType type = FrameType::kI;
  int level = 0;                    ///< Depth in the B pyramid; 0 for I and P frames.
  int qp = 0;                       ///< The frame's own; blocks may differ from it.
  std::vector<int64_t> references;  ///< Display indices.
  size_t bytes = 0;                 ///< With the frame's length and checksum, without any sequence header.
};

}  // namespace zoe
