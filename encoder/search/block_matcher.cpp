#include "encoder/search/block_matcher.h"

#include <bit>

namespace zoe {
namespace {

constexpr std::array<Displacement, 8> kSquare{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};
constexpr std::array<Displacement, 8> kLargeDiamond{
    {{-2, 0}, {2, 0}, {0, -2}, {0, 2}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};
constexpr std::array<Displacement, 6> kHexagon{{{-2, 0}, {2, 0}, {-1, -2}, {1, -2}, {-1, 2}, {1, 2}}};

}  // namespace

template <class Pixel>
void BlockMatcher<Pixel>::search_fully() {
  constexpr int kBatch = 64;
  const bool has_row_kernel = size_ == Size{kSearchBlockSize, kSearchBlockSize};
  for (int y = lowest_.y; y <= highest_.y; ++y) {
    if (!has_row_kernel) {
      for (int x = lowest_.x; x <= highest_.x; ++x) consider({x, y});
      continue;
    }
    for (int x = lowest_.x; x <= highest_.x; x += kBatch) {
      const int count = std::min(kBatch, highest_.x + 1 - x);
      std::array<uint32_t, kBatch> sads;
      kernels_.analysis.sad_row(block_, reference_.at(x, y), round_up(count, 8), sads.data());
      points_ += count;
      for (int i = 0; i < count; ++i) {
        if (sads[i] < best_cost_) keep_if_better({x + i, y}, sads[i]);
      }
    }
  }
}

// Three steps reach 7 pixels; a larger range takes more of them.
template <class Pixel>
void BlockMatcher<Pixel>::search_three_step(int range) {
  for (int step = static_cast<int>(std::bit_floor(static_cast<unsigned>(range))); step > 0; step /= 2) {
    const Displacement centre = best_;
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
