#pragma once

#include "common/dsp/paired_basis.h"
#include "common/dsp/vector/tile.h"

// Each pass of a transform is a product of matrices, in which a pair of words from one is broadcast against a row of
// pairs from the other, so nothing is transposed. Even and odd frequencies are summed apart. The cosine's are symmetric
// and antisymmetric, so it needs only half of the samples.
namespace zoe::ZOE_LEVEL {

inline const PairedBasis& paired(const PairedBases& bases, Basis basis, int points) {
  return bases[static_cast<int>(basis)][std::countr_zero(static_cast<unsigned>(points) | kSuperblockSize) - 2];
}

/// The columns that one vector of sums covers.
template <int Width>
constexpr int kStrip = std::min(Width, kIntLanes);

template <int Lanes, int Rows>
struct Sums {
  std::array<Ints<Lanes>, Rows> even;
  std::array<Ints<Lanes>, Rows> odd;
};

/// Adds to `start`, for each k below `count`, the pair at pair(row, parity, k) times those at pairs(parity, k).
template <int Lanes, int Rows, class Pair, class Pairs>
Sums<Lanes, Rows> multiply(int even_start, int odd_start, int count, Pair pair, Pairs pairs) {
  using V = Words<2 * Lanes>;
  Sums<Lanes, Rows> sums;
  unroll<Rows>([&](int row) {
    sums.even[row] = splat<Ints<Lanes>>(even_start);
    sums.odd[row] = splat<Ints<Lanes>>(odd_start);
  });
  int k = 0;
  do {
    const V even = load<V>(pairs(0, k));
    const V odd = load<V>(pairs(1, k));
    unroll<Rows>([&](int row) {
      sums.even[row] = add_scaled_pairs(sums.even[row], even, pair(row, 0, k));
      sums.odd[row] = add_scaled_pairs(sums.odd[row], odd, pair(row, 1, k));
    });
  } while (++k < count);
  return sums;
}

}  // namespace zoe::ZOE_LEVEL
