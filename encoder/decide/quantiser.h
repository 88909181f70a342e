#pragma once

#include <array>
#include <vector>

#include "common/entropy/bit_counter.h"
#include "common/residual/residual.h"
#include "common/syntax/level_syntax.h"

namespace zoe {

/// What the levels of a transform cost at a set of probabilities, in the trellis's units.
class LevelRates {
 public:
  /// The contexts must stay as they are until the next call.
  void reset(const ContextSet& contexts);

  const ContextSet& contexts() const { return *contexts_; }
  int flag(int context, bool value) const;
  const trellis::LevelCosts& levels(int set);
  /// By coordinate.
  const std::array<uint16_t, kMaxFrequencies>& last_position(contexts::Group group, int side);

 private:
  static constexpr int kLastTables = contexts::kLastPosition.count / contexts::kLastBins;

  const ContextSet* contexts_ = nullptr;
  // Tables are worked out when first asked for; these have a bit for each that is.
  uint32_t fresh_levels_ = 0;
  uint32_t fresh_last_positions_ = 0;
  std::array<trellis::LevelCosts, contexts::kLevelSets> levels_;
  std::array<std::array<uint16_t, kMaxFrequencies>, kLastTables> last_positions_;
};

struct QuantiserRequest {
  const int16_t* coefficients;
  Transform transform;
  bool chroma;
  int qp;
  float error_weight;  ///< Bits for each unit of squared error at 8 bits.
};

struct Quantised {
  float bits = 0;
  float error_saved = 0;  ///< Squared error at 8 bits, against coding nothing.
};

/// Chooses the levels of a transform.
class Quantiser {
 public:
  Quantiser(const QuantiseKernels& kernels, ToolSet tools);

  LevelRates& rates() { return rates_; }

  /// Leaves `levels` empty if nothing is worth coding.
  Quantised quantise(const QuantiserRequest& request, std::vector<Level>& levels);

 private:
  class TrellisSearch;

  /// What the search leaves behind in each group for the way back.
  struct GroupTrace {
    trellis::Decisions decisions;
    std::array<uint16_t, kGroupSize> magnitudes;
    int first;
    uint8_t skipped;  ///< A bit for each state whose path has no levels in the group.
  };

  Quantised quantise_with_dead_zone(const QuantiserRequest& request, QuantiserStep step, int last, std::vector<Level>& levels) const;

  const QuantiseKernels& kernels_;
  bool optimises_;
  bool trellis_coded_;
  LevelRates rates_;
  std::array<GroupTrace, kMaxCoefficients / kGroupSize> traces_;
};

}  // namespace zoe
