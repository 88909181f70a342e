#pragma once

#include <array>
#include <span>
#include <vector>

#include "common/block.h"
#include "common/entropy/binarisation.h"

/// In a lossless stream a residual's levels are its samples, less a prediction from the samples before them. Their
/// ranks run along the rows, and they are coded in that order.
namespace zoe {

/// How large the values around a sample are, in steps of about half an octave.
inline int lossless_class(int activity) {
  if (activity < 4) return activity;
  const int octave = log2_of(activity);
  return std::min(2 * octave + (activity >> (octave - 1) & 1), contexts::kLosslessClasses - 1);
}

/// An Exp-Golomb code whose order suits the class, with the first bit after the prefix adaptive too.
template <Coder C>
int code_lossless_value(C& coder, int value_class, bool chroma, int value) {
  constexpr int kPrefixContexts = contexts::kLosslessSetSize - 3;
  constexpr int kMaxLength = 12;
  const contexts::Group group =
      contexts::kLossless.part((chroma ? contexts::kLosslessClasses : 0) + value_class, contexts::kLosslessSetSize);
  if (!coder.flag(group[0], value != 0)) return 0;
  const int order = std::max(value_class / 2 - 4, 0);
  const int shifted = std::abs(value) - 1 + (1 << order);
  const int steps =
      code_unary(coder, {group[3], kPrefixContexts}, kMaxLength - order, C::kReads ? 0 : log2_of(shifted) - order);
  const int length = order + steps;
  int result = 1;
  if (length > 0) {
    result = coder.flag(group[steps <= 1 ? 1 : 2], (shifted >> (length - 1) & 1) != 0) ? 3 : 2;
    result = result << (length - 1) | static_cast<int>(coder.bits(length - 1, shifted));
  }
  return code_sign(coder, result + 1 - (1 << order), value);
}

template <Coder C>
void code_lossless_levels(C& coder, Size size, bool chroma, Residual& residual, std::vector<Level>& levels) {
  if constexpr (C::kReads) residual.first = static_cast<uint16_t>(levels.size());
  std::span<const Level> pending(levels.data() + residual.first, C::kReads ? 0 : residual.count);
  // The magnitudes of the row above, overwritten by this row's as it goes, with one more on the right.
  std::array<int, kSuperblockSize + 1> above{};
  constexpr int kFirstGuess = 2;
  int recent = 8 * kFirstGuess;  // Eight times a running mean, which stands in for what lies outside the block.
  for (int y = 0, rank = 0; y < size.height; ++y) {
    int left = y > 0 ? above[0] : kFirstGuess;
    int corner = left;
    above[size.width] = above[size.width - 1];
    for (int x = 0; x < size.width; ++x, ++rank) {
      const int activity = y > 0 ? 2 * (left + above[x]) + corner + above[x + 1] + recent / 2 : 2 * left + recent;
      const bool is_next = !pending.empty() && pending[0].rank == rank;
      const int value = code_lossless_value(coder, lossless_class(activity), chroma, is_next ? pending[0].value : 0);
      if (is_next) pending = pending.subspan(1);
      if (C::kReads && value != 0) levels.push_back({static_cast<uint16_t>(rank), static_cast<int16_t>(value)});
      corner = above[x];
      left = above[x] = std::abs(value);
      recent += left - (recent + 7) / 8;
    }
  }
  if constexpr (C::kReads) residual.count = static_cast<uint16_t>(levels.size() - residual.first);
}

}  // namespace zoe
