#pragma once

#include <vector>

#include "encoder/decide/residual/trellis_search.h"

namespace zoe {

/// Chooses the levels of a transform.
class Quantiser {
 public:
  Quantiser(const QuantiseKernels& kernels, ToolSet tools);

  LevelRates& rates() { return rates_; }

  /// Leaves `levels` empty if nothing is worth coding.
  Quantised quantise(const QuantiserRequest& request, std::vector<Level>& levels);

 private:
  const QuantiseKernels& kernels_;
  bool optimises_;
  bool trellis_coded_;
  LevelRates rates_;
  TrellisTraces traces_;
};

}  // namespace zoe
