#pragma once

#include <span>
#include <string>
#include <vector>

#include "lab/compare/configuration.h"

namespace zoe {

/// A sentence for each thing that differs between configurations, and that their labels do not name.
std::vector<std::string> side_effects(std::span<const Configuration> configurations);

}  // namespace zoe
