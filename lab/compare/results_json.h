#pragma once

#include <string>
#include <string_view>

#include "lab/compare/sweep.h"

namespace zoe {

/// The text of results.json. `command` is the one that asked for the sweep.
std::string results_json(const Sweep& sweep, std::string_view version, std::string_view command);

}  // namespace zoe
