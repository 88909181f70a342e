#pragma once

#include "common/stream/reference_tracker.h"
#include "encoder/setup/source_frame.h"

namespace zoe {

/// Long-term references for screens. Sets whether a P frame that hides much of the last picture remembers it, and which
/// memory, if any, shows more of the frame than the last picture does. `tracker` must not have the frame yet.
void plan_recall(const SourceFrame& source, const ReferenceTracker<SourcePointer>& tracker, CpuLevel cpu,
                 FrameHeader& header);

}  // namespace zoe
