#pragma once

#include "lab/motion/experiment.h"
#include "lab/report/markup.h"

namespace zoe::motion {

/// The report's sections on one frame: each search's vectors and residual, and a block's cost surface.
Markup gallery(const Experiment& experiment, const VideoFormat& format);

}  // namespace zoe::motion
