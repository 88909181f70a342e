#pragma once

#include <span>

#include "common/frame.h"

namespace zoe {

/// Chooses one plane's adaptive loop filter: none, an earlier frame's, or a new one, whichever saves most.
/// `classes` are the correlations measured with `limit_index`, and a squared error of 1 in them is worth `error_weight`
/// bits. If no filter pays, `filters` is left as it is.
void design_filter(const Frame& frame, int plane, std::span<const wiener::Correlations> classes, int limit_index,
                   double error_weight, const ContextSet& contexts, WienerFilters& filters);

}  // namespace zoe
