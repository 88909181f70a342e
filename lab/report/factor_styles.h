#pragma once

#include <span>
#include <string>
#include <vector>

#include "lab/report/palette.h"

namespace zoe {

/// The value that one series has for each factor of an experiment, such as {"IPPP", "16"}. Some may be missing at the
/// end.
using FactorLevels = std::vector<std::string>;

/// A style for each series. Colour stands for the first factor that varies, and marker and dashes for the second; if
/// there are more, the dashes stand for those. Where that would make two series look alike, another factor takes the
/// colour, or else each series has the series_style() of its place.
std::vector<Style> factor_styles(std::span<const FactorLevels> series);

}  // namespace zoe
