#pragma once

#include <span>
#include <string_view>

#include "lab/compare/run.h"
#include "lab/report/plot.h"

namespace zoe {

/// Each frame's luma PSNR, or its size, coloured by its type. In a long clip one mark stands for the mean of
/// several frames of a type. `subject` ends the title.
Plot frame_psnr_plot(std::span<const FrameResult> frames, std::string_view subject);
Plot frame_bits_plot(std::span<const FrameResult> frames, std::string_view subject);

}  // namespace zoe
