#include "common/residual/residual.h"

#include <cassert>

#include "common/block_preconditions.h"
#include "common/residual/lossless.h"
#include "common/residual/scan.h"

namespace zoe {
namespace {

/// The sine suits only intra blocks up to this area well enough to come first.
constexpr int kLargestSineFirst = 256;

using BasisPair = std::array<Basis, 2>;

// An intra residual grows with the distance from the edges that predict it, so the sine comes first.
constexpr std::array<BasisPair, 4> kIntraBases{{{Basis::kSine, Basis::kSine},
                                                {Basis::kCosine, Basis::kCosine},
                                                {Basis::kSine, Basis::kCosine},
                                                {Basis::kCosine, Basis::kSine}}};
constexpr std::array<BasisPair, 5> kInterBases{{{Basis::kCosine, Basis::kCosine},
                                                {Basis::kSine, Basis::kSine},
                                                {Basis::kMirroredSine, Basis::kSine},
                                                {Basis::kSine, Basis::kMirroredSine},
                                                {Basis::kMirroredSine, Basis::kMirroredSine}}};

}  // namespace

int ResidualKind::choices() const {
  if (frame_.sequence().lossless) return kSamplePredictors.size();
  const size_t transforms = may_use_sines() ? (intra_ ? kIntraBases.size() : kInterBases.size()) : 1;
  return static_cast<int>(transforms) + (may_skip_transform() ? 1 : 0);
}

Transform ResidualKind::transform(int choice) const {
  if (choice > 0 && may_skip_transform() && --choice == 0) return {size_, Basis::kIdentity, Basis::kIdentity};
  if (!may_use_sines()) return {size_};
  if (intra_ && choice < 2 && size_.area() > kLargestSineFirst) choice = 1 - choice;
  const BasisPair& bases = intra_ ? kIntraBases[choice] : kInterBases[choice];
  return {size_, bases[0], bases[1]};
}

template <class Pixel>
void add_residual(const Kernels<Pixel>& kernels, const ResidualKind& kind, int choice, int luma_qp,
                  std::span<const Level> levels, PlaneView<Pixel> block) {
  assert(choice < kind.choices());
  if (kind.frame().sequence().lossless) {
    add_lossless_residual(levels, kind.size(), kSamplePredictors[choice], block);
    return;
  }
  const Transform transform = kind.transform(choice);
  const QuantiserStep step = kind.step(luma_qp);
  const bool is_weighted = kind.is_weighted();
  const Size frequencies = transform.frequencies();
  assert(accepts::levels(levels, frequencies));
  const Scan& scan = scan_of(frequencies);
  alignas(64) std::array<int16_t, kMaxCoefficients + 16> coefficients;
  std::fill_n(coefficients.begin(), frequencies.area(), 0);
  Size extent{1, 1};
  for (const Level level : levels) {
    const ScanPoint point = scan.points[level.rank];
    const int16_t value = step.dequantise(level.value);
    coefficients[scan.offsets[level.rank]] =
        is_weighted ? saturate_int16(value * frequency_weight(point, transform.size) / kFlatWeight) : value;
    extent = {std::max(extent.width, point.x + 1), std::max(extent.height, point.y + 1)};
  }
  kernels.transform.add_inverse(coefficients.data(), transform, extent, block);
}

template void add_residual(const Kernels<uint8_t>&, const ResidualKind&, int, int, std::span<const Level>,
                           PlaneView<uint8_t>);
template void add_residual(const Kernels<uint16_t>&, const ResidualKind&, int, int, std::span<const Level>,
                           PlaneView<uint16_t>);

}  // namespace zoe
