#pragma once

#include "common/frame.h"

namespace zoe {

/// A predicted warp plus a coded difference.
Warp add_warp_difference(const Warp& predicted, const Warp& difference, const BlockRect& rect);

/// Works out a parsed block's vectors and warps from its syntax and its neighbours.
void derive_motion(const Frame& frame, Block& block);

}  // namespace zoe
