#pragma once

#include "lab/compare/sweep.h"
#include "lab/report/markup.h"

namespace zoe {

/// The report's section that sets any two of the sweep's runs of equal size side by side. Empty without such runs.
Markup picture_view(const Sweep& sweep);

}  // namespace zoe
