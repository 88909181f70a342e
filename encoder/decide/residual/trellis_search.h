#pragma once

#include <array>
#include <vector>

#include "encoder/decide/residual/level_rates.h"

namespace zoe {

struct QuantiserRequest {
  const int16_t* coefficients;
  Transform transform;
  bool chroma;
  QuantiserStep step;
  float error_weight;  ///< Bits for each unit of squared error at 8 bits.
};

struct Quantised {
  float bits = 0;
  float error_saved = 0;  ///< Squared error at 8 bits, against coding nothing.
};

/// In half steps. A smaller coefficient is never worth being the last of its transform.
inline constexpr float kLeastLastMagnitude = 1.15F;

/// What the search leaves behind in each group for the way back.
struct GroupTrace {
  trellis::Decisions decisions;
  int first;
  uint8_t skipped;  ///< A bit for each state whose path has no levels in the group.
};
using TrellisTraces = std::array<GroupTrace, kMaxCoefficients / kGroupSize>;

/// Finds the levels with the least cost, by the Viterbi algorithm, given the highest rank that may have one.
Quantised search_trellis(const QuantiseKernels& kernels, LevelRates& rates, const QuantiserRequest& request,
                         bool two_quantisers, int last, TrellisTraces& traces, std::vector<Level>& levels);

}  // namespace zoe
