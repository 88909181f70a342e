#pragma once

#include "common/cell_grid.h"
#include "common/entropy/binarisation.h"

namespace zoe {

/// Sorts blocks into four sizes for contexts: up to 8x16, 16x32, 32x32 and 32x64, and 64x64.
constexpr int size_class(const BlockRect& rect) { return (log2_of(rect.area()) - 6) / 2; }

template <Coder C>
Split code_split(C& coder, const CellGrid& cells, const Node& node, SplitSet allowed, Split split) {
  if (!allowed.can_split()) return Split::kNone;
  const BlockRect& rect = node.rect;
  const Cell* left = cells.left_of(node);
  const Cell* above = cells.above(node);
  // How many times the neighbours are cut along the shared side.
  const int left_cuts = left != nullptr ? rect.height / left->height() : 0;
  const int above_cuts = above != nullptr ? rect.width / above->width() : 0;
  const int finer = (left_cuts > 1 ? 1 : 0) + (above_cuts > 1 ? 1 : 0);

  if (allowed.has(Split::kNone)) {
    const int kind = !allowed.has(Split::kQuad) ? 3 + std::min(size_class(rect), 2) : size_class(rect) - 1;
    if (!coder.flag(contexts::kSplit[kind * 3 + finer], split != Split::kNone)) return Split::kNone;
  }
  if (allowed.has(Split::kQuad)) {
    if (!allowed.has_horizontal() && !allowed.has_vertical()) return Split::kQuad;
    if (coder.flag(contexts::kQuadSplit[(size_class(rect) - 1) * 3 + finer], split == Split::kQuad))
      return Split::kQuad;
  }
  bool vertical = allowed.has_vertical();
  if (vertical && allowed.has_horizontal()) {
    int context = above_cuts == left_cuts ? 0 : (above_cuts > left_cuts ? 1 : 2);
    if (rect.width != rect.height) context = rect.width > rect.height ? 3 : 4;
    vertical = coder.flag(contexts::kVerticalSplit[context], is_vertical(split));
  }
  const Split ternary = vertical ? Split::kVerticalTernary : Split::kHorizontalTernary;
  const int context = (vertical ? 2 : 0) + (node.binary_depth > 0 ? 1 : 0);
  if (allowed.has(ternary) && coder.flag(contexts::kTernarySplit[context], split == ternary)) return ternary;
  return vertical ? Split::kVertical : Split::kHorizontal;
}

}  // namespace zoe
