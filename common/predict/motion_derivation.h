#pragma once

#include "common/frame.h"

namespace zoe {

/// A merge candidate moved by an offset. The nearer reference's vector takes it whole, the other's in proportion.
Motion offset_motion(const Frame& frame, const Motion& base, MergeOffset offset);

/// A predicted warp plus a coded difference.
Warp add_warp_difference(const Warp& predicted, const Warp& difference, const BlockRect& rect);

/// Works out a parsed block's vectors and warps from its syntax and its neighbours.
void derive_motion(const Frame& frame, Block& block);

}  // namespace zoe
