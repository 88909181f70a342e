#pragma once

#include "common/frame.h"
#include "decoder/inspection.h"
#include "decoder/stream_events.h"

namespace zoe {

/// Whether parse_frame() is sure to fill every superblock.
bool is_sure_to_parse(const Frame& frame, const FramePacket& packet);

/// Fills a frame's syntax from its slices. Superblocks that are lost are left empty, and marked as concealed, as the
/// frame then is. `inspection` may be null.
void parse_frame(Frame& frame, const FramePacket& packet, FrameInspection* inspection);

}  // namespace zoe
