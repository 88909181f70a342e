#pragma once

#include <string>
#include <vector>

#include "lab/compare/standing.h"
#include "lab/report/table.h"

namespace zoe {

/// A row for each configuration.
Table standings_table(const Sweep& sweep);

/// What the reader must know to read that table right, a sentence or two each.
std::vector<std::string> standings_notes(const Sweep& sweep);

/// A row for each ablated tool, with what it saves and costs.
Table tools_table(const Sweep& sweep);
inline constexpr const char* kToolsNote = "Each tool's worth: the encoder with it, against the same without it.";

/// The BD-rate of each configuration on each clip.
Table clips_table(const Sweep& sweep);

/// A line for each run that failed.
std::vector<std::string> failures(const Sweep& sweep);

/// The standings, the tools and the notes, for a terminal.
std::string summary_text(const Sweep& sweep);

}  // namespace zoe
