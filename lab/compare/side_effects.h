#pragma once

#include <span>
#include <string>
#include <vector>

#include "lab/compare/configuration.h"

namespace zoe {

/// A sentence for each thing that a setting changes and does not name, whether it varies or is fixed.
std::vector<std::string> side_effects(std::span<const Configuration> configurations);

}  // namespace zoe
