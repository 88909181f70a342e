#include "common/residual/residual.h"

#include "common/residual/scan.h"

namespace zoe {
namespace {

using BasisPair = std::array<Basis, 2>;

// An intra residual grows with the distance from the edges that predict it, so the sine comes first.
constexpr std::array<BasisPair, 4> kIntraBases{{{Basis::kSine, Basis::kSine}, {Basis::kCosine, Basis::kCosine},
                                                {Basis::kSine, Basis::kCosine}, {Basis::kCosine, Basis::kSine}}};
constexpr std::array<BasisPair, 5> kInterBases{{{Basis::kCosine, Basis::kCosine}, {Basis::kSine, Basis::kSine},
                                                {Basis::kMirroredSine, Basis::kSine}, {Basis::kSine, Basis::kMirroredSine},
                                                {Basis::kMirroredSine, Basis::kMirroredSine}}};

}  // namespace

int transform_choices(ToolSet tools, bool intra, Size size) {
  if (!tools.has(Tool::kTransformChoice) || std::max(size.width, size.height) > kMaxFrequencies) return 1;
  return static_cast<int>(intra ? kIntraBases.size() : kInterBases.size());
}

Transform luma_transform(ToolSet tools, bool intra, Size size, int choice) {
  if (transform_choices(tools, intra, size) == 1) return {size};
  const BasisPair& bases = intra ? kIntraBases[choice] : kInterBases[choice];
  return {size, bases[0], bases[1]};
}

template <class Pixel>
void add_residual(const Kernels<Pixel>& kernels, std::span<const Level> levels, const Transform& transform, QuantiserStep step,
                  PlaneView<Pixel> block) {
  const Size frequencies = transform.frequencies();
  const Scan& scan = scan_of(frequencies);
  alignas(64) std::array<int16_t, kMaxCoefficients + 16> coefficients;
  std::fill_n(coefficients.begin(), frequencies.area(), 0);
  Size extent{1, 1};
  for (const Level level : levels) {
    coefficients[scan.offsets[level.rank]] = step.dequantise(level.value);
    extent = {std::max(extent.width, scan.points[level.rank].x + 1), std::max(extent.height, scan.points[level.rank].y + 1)};
  }
  kernels.transform.add_inverse(coefficients.data(), transform, extent, block);
}

template void add_residual(const Kernels<uint8_t>&, std::span<const Level>, const Transform&, QuantiserStep, PlaneView<uint8_t>);
template void add_residual(const Kernels<uint16_t>&, std::span<const Level>, const Transform&, QuantiserStep, PlaneView<uint16_t>);

}  // namespace zoe
