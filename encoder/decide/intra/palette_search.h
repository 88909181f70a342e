#pragma once

#include "encoder/decide/search_context.h"

namespace zoe {

/// Looks for a palette that paints the luma of `trial`'s block for less than `max_cost`, which covers the palette, its
/// indices and the error. If there is one, it is put in the trial. Returns its cost, or kNoCost.
template <class Pixel>
float search_palette(const SearchContext<Pixel>& context, const Target& target, float max_cost, Trial<Pixel>& trial);

}  // namespace zoe
