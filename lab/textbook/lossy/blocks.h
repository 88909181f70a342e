#pragma once

#include <cmath>
#include <vector>

#include "lab/textbook/luma_clip.h"

namespace zoe::textbook {

/// A square of samples, row by row.
using Block = std::vector<int>;

/// The clip's shape counted in blocks.
ClipShape block_grid(const ClipShape& shape, int size);

/// All blocks in scan order. Those that reach past the picture repeat its edge.
std::vector<Block> split_into_blocks(const LumaClip& clip, int size);
LumaClip join_blocks(const std::vector<Block>& blocks, const ClipShape& shape, int size);

double mean_of(const Block& block);

inline int rounded(double value) { return static_cast<int>(std::lround(value)); }

}  // namespace zoe::textbook
