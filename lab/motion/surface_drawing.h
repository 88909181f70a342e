#pragma once

#include <span>

#include "lab/motion/frame_pair.h"
#include "lab/report/markup.h"

namespace zoe::motion {

/// What one search made of a block.
struct Attempt {
  SearchMethod method;
  Match match;
};

/// The block's SAD at every vector in range, as a map, with the points that each search tried and the path that it
/// took. All attempts are at the same block.
Markup draw_cost_surface(const FramePair& frames, int range, std::span<const Attempt> attempts);

}  // namespace zoe::motion
