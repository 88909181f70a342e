#pragma once

#include <string>
#include <vector>

#include "lab/compare/standing.h"
#include "lab/report/plot.h"

namespace zoe {

/// A curve for each configuration.
Plot rate_distortion_plot(const Sweep& sweep, size_t clip);

/// A point for each configuration, with a line through the best.
Plot size_against_time_plot(const Sweep& sweep);

/// The options that the sweep gives several numbers for, such as "range".
std::vector<std::string> numeric_options(const Sweep& sweep);

/// Size, encoding time and search effort against one of those, with a curve for each choice of the other options.
std::vector<Plot> option_plots(const Sweep& sweep, const std::string& option);

}  // namespace zoe
