#pragma once

#include <span>
#include <string_view>

#include "lab/compare/run.h"
#include "lab/report/markup.h"

namespace zoe {

/// The first frames of a run as boxes in display order, with an arrow from each reference to the frame it predicts.
Markup draw_references(std::span<const FrameResult> frames, std::string_view title);

/// Whether two runs' diagrams would show the same structure.
bool same_references(std::span<const FrameResult> first, std::span<const FrameResult> second);

}  // namespace zoe
