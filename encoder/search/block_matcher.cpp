#include "encoder/search/block_matcher.h"

#include <bit>
#include <numeric>

namespace zoe {
namespace {

constexpr std::array<Displacement, 8> kSquare{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};
constexpr std::array<Displacement, 8> kLargeDiamond{
    {{-2, 0}, {2, 0}, {0, -2}, {0, 2}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};
constexpr std::array<Displacement, 6> kHexagon{{{-2, 0}, {2, 0}, {-1, -2}, {1, -2}, {-1, 2}, {1, 2}}};

template <class Pixel>
BlockQuarters quarters_of(PlaneView<const Pixel> block) {
  BlockQuarters quarters{};
  for (int i = 0; i < 4; ++i) {
    const PlaneView<const Pixel> quarter = block.at(i % 2 * kQuarterSize, i / 2 * kQuarterSize);
    for (int y = 0; y < kQuarterSize; ++y)
      quarters[i] += std::accumulate(quarter.row(y), quarter.row(y) + kQuarterSize, 0);
  }
  return quarters;
}

}  // namespace

template <class Pixel>
void BlockMatcher<Pixel>::consider_each() {
  for (int y = lowest_.y; y <= highest_.y; ++y) {
    for (int x = lowest_.x; x <= highest_.x; ++x) consider({x, y});
  }
}

template <class Pixel>
void BlockMatcher<Pixel>::search_fully(PlaneView<const uint16_t> sums, Displacement hint) {
  constexpr int kRowsAtOnce = 8;
  BlockMatcher scout = *this;
  scout.consider(hint);
  scout.descend(kCross);
  const BlockQuarters quarters = quarters_of(block_);
  for (int top = lowest_.y; top <= highest_.y; top += kRowsAtOnce) {
    const int rows = std::min(kRowsAtOnce, highest_.y + 1 - top);
    for (int left = lowest_.x; left <= highest_.x; left += kEliminationRun) {
      const int count = std::min(kEliminationRun, highest_.x + 1 - left);
      const uint32_t to_match = std::min(best_cost_, scout.best_cost_);
      const uint32_t least_penalty =
          penalty_at({std::clamp(expected_.x, left, left + count - 1), std::clamp(expected_.y, top, top + rows - 1)});
      if (least_penalty > to_match) continue;
      std::array<uint32_t, kRowsAtOnce> masks;
      kernels_.analysis.survivors(quarters, sums.at(left, top), rows, std::min(to_match - least_penalty, 65535U),
                                  masks.data());
      for (int y = 0; y < rows; ++y) consider_survivors({left, top + y}, masks[y] & ~0U >> (kEliminationRun - count));
    }
  }
  points_ += (highest_.x + 1 - lowest_.x) * (highest_.y + 1 - lowest_.y);
}

template <class Pixel>
void BlockMatcher<Pixel>::consider_survivors(Displacement first, uint32_t mask) {
  constexpr int kBatch = 8;
  while (mask != 0) {
    const int skipped = std::countr_zero(mask);
    first.x += skipped;
    mask >>= skipped;
    // A batch takes about as long as two or three single positions.
    if (const uint32_t others = mask & ((1 << kBatch) - 2); (others & (others - 1)) == 0) {
      keep_if_better(first, sad_at(first));
      mask ^= 1;
      continue;
    }
    std::array<uint32_t, kBatch> sads;
    kernels_.analysis.sad_row(block_, reference_.at(first.x, first.y), kBatch, sads.data());
    for (int i = 0; i < kBatch; ++i) {
      if (sads[i] < best_cost_ && (mask >> i & 1) != 0) keep_if_better({first.x + i, first.y}, sads[i]);
    }
    mask &= ~0U << kBatch;
  }
}

// Three steps reach 7 pixels; a larger range takes more of them.
template <class Pixel>
void BlockMatcher<Pixel>::search_three_step(int range) {
  for (int step = static_cast<int>(std::bit_floor(static_cast<unsigned>(range))); step > 0; step /= 2) {
    const Displacement centre = next_centre();
    for (const Displacement offset : kSquare) consider(centre + offset * step);
  }
}

template <class Pixel>
void BlockMatcher<Pixel>::search_diamond() {
  descend(kLargeDiamond);
  descend(kCross, 1);
}

template <class Pixel>
void BlockMatcher<Pixel>::search_hexagon() {
  descend(kHexagon);
  descend(kSquare, 1);
}

template class BlockMatcher<uint8_t>;
template class BlockMatcher<uint16_t>;

}  // namespace zoe
