#include "lab/textbook/lossy/blocks.h"

#include <numeric>

#include "common/picture.h"

namespace zoe::textbook {

ClipShape block_grid(const ClipShape& shape, int size) {
  return {divide_up(shape.width, size), divide_up(shape.height, size), shape.frames};
}

std::vector<Block> split_into_blocks(const LumaClip& clip, int size) {
  std::vector<Block> blocks;
  in_scan_order(block_grid(clip.shape(), size), [&](Position cell) {
    const Position corner{cell.x * size, cell.y * size, cell.frame};
    Block& block = blocks.emplace_back(size * size);
    for (int i = 0; i < size * size; ++i) block[i] = clip.nearest(corner.moved(i % size, i / size));
  });
  return blocks;
}

LumaClip join_blocks(const std::vector<Block>& blocks, const ClipShape& shape, int size) {
  const ClipShape grid = block_grid(shape, size);
  LumaClip clip(shape);
  in_scan_order(shape, [&](Position at) {
    const Block& block = blocks[(at.frame * grid.height + at.y / size) * grid.width + at.x / size];
    clip.set(at, block[at.y % size * size + at.x % size]);
  });
  return clip;
}

double mean_of(const Block& block) {
  return std::accumulate(block.begin(), block.end(), 0.0) / static_cast<double>(block.size());
}

}  // namespace zoe::textbook
