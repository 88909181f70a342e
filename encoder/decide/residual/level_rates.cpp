#include "encoder/decide/residual/level_rates.h"

namespace zoe {

void LevelRates::reset(const ContextSet& contexts) {
  contexts_ = &contexts;
  fresh_levels_ = 0;
  fresh_last_positions_ = 0;
}

void LevelRates::refresh_levels(int set) {
  trellis::LevelCosts& costs = levels_[set];
  fresh_levels_ |= 1U << set;
  for (int quantiser = 0; quantiser < 2; ++quantiser) {
    for (int neighbourhood = 0; neighbourhood < kNeighbourhoodClasses; ++neighbourhood) {
      int reached = 0;
      for (int level = 0; level < kEscapeLevel; ++level) {
        const uint32_t probability =
            (*contexts_)[LevelContexts::above(set, level, quantiser) + neighbourhood].probability();
        costs[quantiser][level][neighbourhood] =
            static_cast<uint16_t>(to_trellis_units(reached + flag_rate(probability, false)));
        reached += flag_rate(probability, true) + (level == 0 ? kBit : 0);
      }
      costs[quantiser][kEscapeLevel][neighbourhood] = static_cast<uint16_t>(to_trellis_units(reached));
    }
  }
}

const std::array<uint16_t, kMaxFrequencies>& LevelRates::last_position(contexts::Group group, int side) {
  const int table = (group.first - contexts::kLastPosition.first) / contexts::kLastBins;
  auto& costs = last_positions_[table];
  if ((fresh_last_positions_ >> table & 1) != 0) return costs;
  fresh_last_positions_ |= 1U << table;
  for (int value = 0; value < std::min(side, kMaxFrequencies);) {
    BitCounter counter(*contexts_);
    code_last_coordinate(counter, group, side, value);
    const int class_size = value < 4 ? 1 : 1 << (log2_of(value) - 1);
    std::fill_n(&costs[value], class_size, to_trellis_units(counter.rate()));
    value += class_size;
  }
  return costs;
}

}  // namespace zoe
