#include "common/dsp/paired_basis.h"

namespace zoe {
namespace {

void arrange(Basis basis, int points, PairedBasis& paired) {
  const int frequencies = std::min(points, kMaxFrequencies);
  paired.plain = basis_matrix(basis, points);
  for (int u = 0; u < frequencies; ++u) {
    for (int x = 0; x < points; ++x) {
      const int16_t entry = paired.plain[u * points + x];
      paired.forward[x / 2 * frequencies + u % 2 * frequencies / 2 + u / 2][x % 2] = entry;
      paired.inverse[(u / 4 * 2 + u % 2) * points + x][u / 2 % 2] = entry;
    }
  }
}

}  // namespace

const PairedBases& paired_bases() {
  static const PairedBases& arranged = []() -> const PairedBases& {
    static PairedBases bases;
    for (int basis = 0; basis < kBases; ++basis) {
      for (int size = 0; size < 5; ++size) arrange(static_cast<Basis>(basis), 4 << size, bases[basis][size]);
    }
    return bases;
  }();
  return arranged;
}

}  // namespace zoe
