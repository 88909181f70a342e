#pragma once

#include <string_view>

#include "lab/motion/experiment.h"
#include "lab/textbook/study/studies.h"

namespace zoe::motion {

/// The table for the terminal, results.csv and report.html. Throws Error if the clip had a single frame.
textbook::Findings findings_of(const Experiment& experiment, std::string_view clip, const VideoFormat& format);

}  // namespace zoe::motion
