// Block truncation coding gives each block just two grey levels, and each sample one bit to choose between them. Edges
// stay sharp and texture keeps its strength. Absolute-moment BTC differs only in the levels: it takes the mean of each
// group, which is simpler and has the least squared error.

#include "lab/textbook/lossy/block_truncation.h"

#include <array>
#include <cmath>

#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {

TwoLevels btc_levels(const Block& block) {
  const double mean = mean_of(block);
  const auto size = static_cast<double>(block.size());
  double variance = 0;
  double above = 0;
  for (const int sample : block) {
    variance += (sample - mean) * (sample - mean) / size;
    if (sample > mean) ++above;
  }
  if (above == 0) return {mean, mean};
  const double odds = above / (size - above);
  return {mean - std::sqrt(variance * odds), mean + std::sqrt(variance / odds)};
}

TwoLevels ambtc_levels(const Block& block) {
  const double mean = mean_of(block);
  Block low;
  Block high;
  for (const int sample : block) (sample > mean ? high : low).push_back(sample);
  return {mean_of(low), high.empty() ? mean : mean_of(high)};
}

namespace {

constexpr std::array kTruncationSizes{16, 8, 6, 4, 3};

template <TwoLevels (*kLevelsOf)(const Block&)>
void encode_truncated(const LumaClip& clip, int size, BitWriter& out) {
  for (const Block& block : split_into_blocks(clip, size)) {
    const auto [low, high] = kLevelsOf(block);
    for (const double level : {low, high}) out.put(std::clamp(rounded(level), 0, 255), 8);
    const double mean = mean_of(block);
    for (const int sample : block) out.put_bit(sample > mean);
  }
}

LumaClip decode_truncated(BitReader& in, const ClipShape& shape, int size) {
  std::vector<Block> blocks(block_grid(shape, size).samples());
  for (Block& block : blocks) {
    const auto low = static_cast<int>(in.get(8));
    const auto high = static_cast<int>(in.get(8));
    for (int i = 0; i < size * size; ++i) block.push_back(in.get_bit() ? high : low);
  }
  return join_blocks(blocks, shape, size);
}

}  // namespace

const LossyMethod kBtc{"btc",
                       "Block truncation: two levels a block that keep its mean and variance",
                       {"block", kTruncationSizes},
                       encode_truncated<btc_levels>,
                       decode_truncated};

const LossyMethod kAmbtc{"ambtc",
                         "Block truncation that keeps the mean and the mean absolute deviation",
                         {"block", kTruncationSizes},
                         encode_truncated<ambtc_levels>,
                         decode_truncated};

}  // namespace zoe::textbook
