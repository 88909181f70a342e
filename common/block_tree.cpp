#include "common/block_tree.h"

#include "common/picture.h"

namespace zoe {

Parts parts_of(const Node& node, Split split) {
  const auto [x, y, width, height] = node.rect;
  Parts parts;
  const auto add = [&](const BlockRect& rect, int above_end, int left_end) {
    Node part = node;
    part.rect = rect;
    part.above_end = rect.y == node.rect.y ? node.above_end : std::min(above_end, node.above_end);
    part.left_end = rect.x == node.rect.x ? node.left_end : std::min(left_end, node.left_end);
    parts.push_back(part);
  };
  if (split == Split::kNone) {
    parts.push_back(node);
  } else if (split == Split::kQuad) {
    for (int i = 0; i < 4; ++i) {
      const BlockRect quarter{x + (i & 1) * width / 2, y + (i >> 1) * height / 2, width / 2, height / 2};
      add(quarter, x + width, quarter.bottom());
    }
  } else {
    const int count = is_ternary(split) ? 3 : 2;
    for (int i = 0, start = 0; i < count; ++i) {
      const int length = (is_vertical(split) ? width : height) / (is_ternary(split) && i != 1 ? 4 : 2);
      add(is_vertical(split) ? BlockRect{x + start, y, length, height} : BlockRect{x, y + start, width, length},
          x + width, y + height);
      start += length;
    }
  }
  return parts;
}

BlockTree::BlockTree(const SequenceHeader& sequence)
    : size_(coded_size(sequence.format.geometry)),
      columns_(divide_up(size_.width, kSuperblockSize)),
      rows_(divide_up(size_.height, kSuperblockSize)),
      max_binary_depth_(sequence.tools.has(Tool::kBinarySplit) ? sequence.max_binary_depth : 0),
      ternary_(sequence.tools.has(Tool::kTernarySplit)),
      macroblocks_(!sequence.tools.has(Tool::kBlockTree)),
      qp_group_area_(1 << 2 * sequence.log2_qp_group),
      slice_starts_(superblock_count()) {}

void BlockTree::make_slice(SuperblockRange slice) {
  std::fill(slice_starts_.begin() + slice.first, slice_starts_.begin() + slice.end,
            Place(slice.first % columns_, slice.first / columns_));
}

Node BlockTree::superblock(int column, int row) const {
  const BlockRect rect{column * kSuperblockSize, row * kSuperblockSize, kSuperblockSize, kSuperblockSize};
  const auto [slice_column, slice_row] = slice_starts_[row * columns_ + column];
  return {rect,
          std::min(rect.right() + kSuperblockSize, size_.width),
          std::min(rect.bottom(), size_.height),
          0,
          slice_column,
          slice_row};
}

BlockRect BlockTree::clip(const BlockRect& rect) const {
  return {rect.x, rect.y, std::min(rect.width, size_.width - rect.x), std::min(rect.height, size_.height - rect.y)};
}

SplitSet BlockTree::allowed_splits(const Node& node) const {
  const BlockRect& rect = node.rect;
  const bool past_right = rect.right() > size_.width;
  const bool past_bottom = rect.bottom() > size_.height;
  SplitSet splits;
  if (macroblocks_) {
    splits.add(rect.width > kMacroblockSize || past_right || past_bottom ? Split::kQuad : Split::kNone);
    return splits;
  }
  if (past_right || past_bottom) {
    const bool quarters = max_binary_depth_ == 0 || (past_right && past_bottom);
    splits.add(quarters ? Split::kQuad : (past_right ? Split::kVertical : Split::kHorizontal));
    return splits;
  }
  splits.add(Split::kQuad, node.binary_depth == 0 && rect.width == rect.height && rect.width > kMinBlockSize);
  splits.add(Split::kNone);
  if (node.binary_depth < max_binary_depth_) {
    splits.add(Split::kHorizontal, rect.height >= 2 * kMinBlockSize);
    splits.add(Split::kVertical, rect.width >= 2 * kMinBlockSize);
    splits.add(Split::kHorizontalTernary, ternary_ && rect.height >= 4 * kMinBlockSize);
    splits.add(Split::kVerticalTernary, ternary_ && rect.width >= 4 * kMinBlockSize);
  }
  return splits;
}

Parts BlockTree::children(const Node& node, Split split) const {
  // The strips that the picture's edge forces may be halved back into squares, where the quadtree goes on.
  const BlockRect& rect = node.rect;
  const bool halves_strip = node.binary_depth == 0 &&
                            split == (rect.width > rect.height ? Split::kVertical : Split::kHorizontal) &&
                            rect.width != rect.height;
  const bool is_free = split == Split::kQuad || halves_strip || clip(rect) != rect;
  Parts inside;
  for (Node child : parts_of(node, split)) {
    if (child.rect.x >= size_.width || child.rect.y >= size_.height) continue;
    child.binary_depth += is_free ? 0 : 1;
    inside.push_back(child);
  }
  return inside;
}

}  // namespace zoe
