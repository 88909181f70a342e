#pragma once

#include "common/static_vector.h"
#include "encoder/search/block_matcher.h"

namespace zoe {

inline constexpr int kMaxScrolls = 3;
/// The commonest first.
using Scrolls = StaticVector<Displacement, kMaxScrolls>;

/// Finds where large parts of a screen's picture were in a reference, straight up, down, left or right by at most
/// `range`. Text has no gradient to descend, and once it has been compressed it has no exact match either.
Scrolls find_scrolls(const Picture& picture, const Picture& reference, int range, CpuLevel cpu);

}  // namespace zoe
