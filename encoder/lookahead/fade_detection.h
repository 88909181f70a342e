#pragma once

#include "common/predict/fade.h"
#include "encoder/setup/source_frame.h"

namespace zoe {

/// The fade that takes a reference to a frame, or none if it would not help the prediction.
Fade detect_fade(const SourceFrame& frame, const SourceFrame& reference, CpuLevel cpu);

}  // namespace zoe
