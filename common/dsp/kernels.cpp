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
  scalar::install(kernels.neural);
  scalar::install(kernels.wiener);
  scalar::install(kernels.grain);
  scalar::install(kernels.analysis);
  scalar::install(kernels.gradient);
  scalar::install(kernels.ssim);
#if defined(ZOE_X86_KERNELS)
  if (level == CpuLevel::kSse4) sse4::install(kernels);
  if (level == CpuLevel::kAvx2) avx2::install(kernels);
  if (level == CpuLevel::kAvx512) avx512::install(kernels);
#elif defined(ZOE_NEON_KERNELS)
  if (level == CpuLevel::kNeon) neon::install(kernels);
#elif defined(ZOE_WASM_KERNELS)
  if (level == CpuLevel::kWasm) wasm::install(kernels);
#endif
  return kernels;
}

}  // namespace

template <class Pixel>
const Kernels<Pixel>& kernels_for(CpuLevel level) {
  static const auto kByLevel = [] {
    std::array<Kernels<Pixel>, kCpuLevels> by_level{};
    // Even installing a level's kernels may use its instructions.
    for (const CpuLevel usable : usable_cpu_levels())
      by_level[static_cast<size_t>(usable)] = make_kernels<Pixel>(usable);
    return by_level;
  }();
  assert(kByLevel[static_cast<size_t>(level)].distortion.sad != nullptr);
  return kByLevel[static_cast<size_t>(level)];
}

template const Kernels<uint8_t>& kernels_for(CpuLevel);
template const Kernels<uint16_t>& kernels_for(CpuLevel);

}  // namespace zoe
