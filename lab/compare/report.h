#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

#include "lab/compare/sweep.h"

namespace zoe {

struct Report {
  std::string html;
  std::map<std::string, std::string> plots;  ///< SVG files by name.
};

/// `command` is the one that asked for the sweep.
Report sweep_report(const Sweep& sweep, std::string_view command);

/// The page of `zoe encode --report`, which opens with the text of the encoder's summary.
std::string single_run_report(std::string_view clip, std::string_view summary, std::span<const FrameResult> frames);

}  // namespace zoe
