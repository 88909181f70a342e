#pragma once

#include <bit>
#include <vector>

#include "common/block.h"
#include "common/entropy/huffman_coder.h"
#include "common/residual/scan.h"
#include "common/syntax/level_syntax.h"

/// The levels of one transform for the Huffman coder: along a zigzag, a symbol for each run of zeros and the size of
/// the level that ends it, and a symbol for the end of the block.
namespace zoe {

inline constexpr int kEndOfBlock = 0;
inline constexpr int kMaxRun = 15;
/// Stands for kMaxRun + 1 zeros.
inline constexpr int kLongRun = kMaxRun << 4;

inline int size_of_level(int level) { return std::bit_width(static_cast<unsigned>(std::abs(level))); }

/// The sign, and the bits below the leading one.
template <SymbolCoder C>
int code_level_of_size(C& coder, int size, int level) {
  if (size == 0) return 0;
  return code_sign(coder, 1 << (size - 1) | static_cast<int>(coder.bits(size - 1, std::abs(level))), level);
}

/// If `previous_dc` is not null, the DC level is coded as its difference from that, and replaces it.
template <SymbolCoder C>
void code_runs_and_levels(C& coder, Size size, int* previous_dc, Residual& residual, std::vector<Level>& levels) {
  const Size frequencies = Transform{size}.frequencies();
  const int count = frequencies.area();
  const Scan& scan = scan_of(frequencies);
  std::array<int16_t, kMaxCoefficients> by_rank;
  std::fill_n(by_rank.begin(), count, 0);
  if constexpr (!C::kReads) {
    for (int i = 0; i < residual.count; ++i)
      by_rank[levels[residual.first + i].rank] = static_cast<int16_t>(levels[residual.first + i].value / 2);
  }
  const auto level_at = [&](int position) -> int16_t& { return by_rank[scan.zigzag[position]]; };
  const auto limited = [](int level) { return static_cast<int16_t>(std::clamp(level, -kMaxLevel, kMaxLevel)); };

  int position = 0;
  if (previous_dc != nullptr) {
    const int change = level_at(0) - *previous_dc;
    const int change_size = coder.symbol(Alphabet::kDcSize, size_of_level(change)) & 15;
    *previous_dc = level_at(position++) = limited(*previous_dc + code_level_of_size(coder, change_size, change));
  }
  while (position < count) {
    int symbol = kEndOfBlock;
    if constexpr (!C::kReads) {
      int next = position;
      while (next < count && level_at(next) == 0) ++next;
      if (next < count)
        symbol = next - position > kMaxRun ? kLongRun : (next - position) << 4 | size_of_level(level_at(next));
    }
    symbol = coder.symbol(Alphabet::kRunAndSize, symbol);
    position += symbol >> 4;
    if (symbol == kEndOfBlock || position >= count) break;
    level_at(position) = limited(code_level_of_size(coder, symbol & 15, level_at(position)));
    ++position;
  }

  if constexpr (C::kReads) {
    residual.first = static_cast<uint16_t>(levels.size());
    for (int rank = count - 1; rank >= 0; --rank) {
      if (by_rank[rank] != 0) levels.push_back({static_cast<uint16_t>(rank), static_cast<int16_t>(2 * by_rank[rank])});
    }
    residual.count = static_cast<uint16_t>(levels.size() - residual.first);
  }
}

}  // namespace zoe
