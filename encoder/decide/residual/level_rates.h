#pragma once

#include <array>

#include "common/entropy/bit_counter.h"
#include "common/residual/quantiser_step.h"
#include "common/syntax/level_syntax.h"

namespace zoe {

/// What the levels of a transform cost at a set of probabilities, in the trellis's units.
class LevelRates {
 public:
  /// The contexts must stay as they are until the next call.
  void reset(const ContextSet& contexts);

  const ContextSet& contexts() const { return *contexts_; }
  int flag(int context, bool value) const {
    return to_trellis_units(flag_rate((*contexts_)[context].probability(), value));
  }
  const trellis::LevelCosts& levels(int set) {
    if ((fresh_levels_ >> set & 1) == 0) refresh_levels(set);
    return levels_[set];
  }
  /// By coordinate.
  const std::array<uint16_t, kMaxFrequencies>& last_position(contexts::Group group, int side);

 private:
  static constexpr int kLastTables = contexts::kLastPosition.count / contexts::kLastBins;

  static constexpr int to_trellis_units(int rate) { return round_shift(rate, kRateBits - trellis::kCostBits); }
  void refresh_levels(int set);

  const ContextSet* contexts_ = nullptr;
  // Tables are worked out when first asked for; these have a bit for each that is.
  uint32_t fresh_levels_ = 0;
  uint32_t fresh_last_positions_ = 0;
  std::array<trellis::LevelCosts, contexts::kLevelSets> levels_;
  std::array<std::array<uint16_t, kMaxFrequencies>, kLastTables> last_positions_;
};

}  // namespace zoe
