#pragma once

#include "encoder/decide/search_context.h"

namespace zoe {

/// Where a block of a screen is best found again, in its own frame and in the references.
struct Repeats {
  StaticVector<Block, 2> copies;
  Motion motion{};  ///< Does not exist if no reference has any of the block's cells.
};

template <class Pixel>
Repeats search_repeats(const SearchContext<Pixel>& context, const Target& target);

}  // namespace zoe
