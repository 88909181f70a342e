#pragma once

#include <algorithm>

#include "common/entropy/binarisation.h"
#include "common/frame.h"
#include "common/syntax/split_syntax.h"

namespace zoe {

inline bool allows_palette(const Frame& frame, const Block& block) {
  return frame.header().screen_content && frame.uses(Tool::kPalette) && block.luma_split == Split::kNone &&
         std::max(block.rect().width, block.rect().height) <= Palette::kLargestSide;
}

/// Whether a block has a palette, and its shades.
template <Coder C>
void code_palette(C& coder, const Frame& frame, Block& block) {
  Palette& palette = block.palette;
  if (!allows_palette(frame, block) || !coder.flag(contexts::kPalette[size_class(block.rect())], palette.size > 0))
    return;
  palette.size = 2 + code_unary(coder, contexts::kPaletteSize, Palette::kMostShades - 2, palette.size - 2);
  palette.shades[0] = coder.bits(8, palette.shades[0]);
  for (int i = 1; i < palette.size; ++i) {
    const int step = 1 + code_golomb(coder, contexts::kShadeStep, 4, palette.shades[i] - palette.shades[i - 1] - 1);
    palette.shades[i] = std::min(palette.shades[i - 1] + step, 255);
  }
}

/// What the samples before one say of its index.
struct ShadeGuess {
  int first;   ///< The likeliest index.
  int second;  ///< The next, or the same again.
  int pattern;

  ShadeGuess(PlaneView<const uint8_t> indices, int x, int y, int width) {
    const int above = y > 0 ? indices(x, y - 1) : (x > 0 ? indices(x - 1, y) : 0);
    const int left = x > 0 ? indices(x - 1, y) : above;
    const int corner = x > 0 && y > 0 ? indices(x - 1, y - 1) : above;
    const int ahead = y > 0 && x + 1 < width ? indices(x + 1, y - 1) : above;
    const int behind = x > 1 ? indices(x - 2, y) : left;
    const bool follows_above = left != above && left == corner;
    first = follows_above ? above : left;
    second = follows_above ? left : (left != above ? above : ahead);
    const int kind = left == above ? (left == corner ? 1 : 2) : (follows_above ? 3 : (above == corner ? 4 : 0));
    pattern = 4 * kind + (ahead == above ? 2 : 0) + (behind == left ? 1 : 0);
  }
};

template <Coder C>
int code_shade_index(C& coder, const ShadeGuess& guess, int shades, int index) {
  const contexts::Group group = contexts::kShadeIndex.part(2 * guess.pattern + (shades > 2 ? 1 : 0), 2);
  if (!coder.flag(group[0], index != guess.first)) return guess.first;
  int left = shades - 1;
  if (guess.second != guess.first) {
    if (left == 1 || !coder.flag(group[1], index != guess.second)) return guess.second;
    --left;
  }
  // The others are numbered in order.
  const auto [low, high] = std::minmax(guess.first, guess.second);
  const int number = code_uniform(coder, left, index - (index > low ? 1 : 0) - (index > high && high > low ? 1 : 0));
  const int past_low = number + (number >= low ? 1 : 0);
  return past_low + (past_low >= high && high > low ? 1 : 0);
}

/// A reader fills `indices`.
template <Coder C, class Index>
void code_shade_indices(C& coder, const Block& block, Index* indices) {
  const int width = block.rect().width;
  for (int y = 0; y < block.rect().height; ++y) {
    for (int x = 0; x < width; ++x) {
      Index& index = indices[y * width + x];
      const int coded = code_shade_index(coder, ShadeGuess({indices, width}, x, y, width), block.palette.size, index);
      if constexpr (C::kReads) index = static_cast<uint8_t>(coded);
    }
  }
}

}  // namespace zoe
