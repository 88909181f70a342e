#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/transform.h"

namespace zoe {

/// A basis rearranged for instructions that multiply pairs of words and add each pair's products.
struct alignas(64) PairedBasis {
  using Pairs = std::array<std::array<int16_t, 2>, kMaxFrequencies * kSuperblockSize / 2>;

  /// Row k pairs samples 2k and 2k + 1: first for each even frequency, then for each odd one.
  Pairs forward;
  /// Row 2k + parity pairs frequencies 4k + parity and 4k + parity + 2, for each sample.
  Pairs inverse;
  /// basis_matrix()
  const int16_t* plain;
};

/// By basis, then by log2(points) - 2.
using PairedBases = std::array<std::array<PairedBasis, 5>, kBases>;

const PairedBases& paired_bases();

}  // namespace zoe
