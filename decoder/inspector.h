#pragma once

#include "common/entropy/coder.h"
#include "common/frame.h"
#include "decoder/inspection.h"

namespace zoe {

/// Parses a slice of a frame that takes `frame_bytes` in the stream, and adds each block and what it cost.
template <Coder Reader>
void parse_and_inspect(Reader& reader, Frame& frame, SuperblockRange slice, size_t frame_bytes,
                       FrameInspection& inspection);

}  // namespace zoe
