#pragma once

#include "lab/textbook/lossy/blocks.h"

namespace zoe::textbook {

/// What the samples above a block's mean become, and what the others become.
struct TwoLevels {
  double low = 0;
  double high = 0;
};

/// These keep the block's mean and variance.
TwoLevels btc_levels(const Block& block);

/// These keep its mean and its mean absolute deviation.
TwoLevels ambtc_levels(const Block& block);

}  // namespace zoe::textbook
