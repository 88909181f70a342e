#include "common/dsp/kernels.h"

#include "common/dsp/scalar/scalar.h"
#include "common/dsp/vector/levels.h"

namespace zoe {
namespace {

template <class Pixel>
Kernels<Pixel> make_kernels([[maybe_unused]] CpuLevel level) {
  Kernels<Pixel> kernels{};
  scalar::install(kernels.distortion);
  scalar::install(kernels.inter);
  scalar::install(kernels.wedge);
  scalar::install(kernels.intra);
  scalar::install(kernels.transform);
  scalar::install(kernels.quantise);
  scalar::install(kernels.deblock);
  scalar::install(kernels.wiener);
  scalar::install(kernels.analysis);
  scalar::install(kernels.gradient);
#ifdef ZOE_X86_KERNELS
  if (level >= CpuLevel::kAvx2) avx2::install(kernels);
  if (level >= CpuLevel::kAvx512) avx512::install(kernels);
#endif
  return kernels;
}

}  // namespace

template <class Pixel>
const Kernels<Pixel>& kernels_for(CpuLevel level) {
  // Even installing a level's kernels may use its instructions.
  const auto if_supported = [](CpuLevel wanted) { return make_kernels<Pixel>(std::min(wanted, best_cpu_level())); };
  static const std::array kByLevel{if_supported(CpuLevel::kScalar), if_supported(CpuLevel::kAvx2),
                                   if_supported(CpuLevel::kAvx512)};
  return kByLevel[static_cast<size_t>(level)];
}

template const Kernels<uint8_t>& kernels_for(CpuLevel);
template const Kernels<uint16_t>& kernels_for(CpuLevel);

}  // namespace zoe
