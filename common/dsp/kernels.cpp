#include "common/dsp/kernels.h"

#include "common/dsp/scalar/scalar.h"

namespace zoe {
namespace {

template <class Pixel>
Kernels<Pixel> scalar_kernels() {
  Kernels<Pixel> kernels{};
  scalar::install(kernels.distortion);
  scalar::install(kernels.inter);
  scalar::install(kernels.intra);
  scalar::install(kernels.transform);
  scalar::install(kernels.quantise);
  scalar::install(kernels.deblock);
  scalar::install(kernels.wiener);
  scalar::install(kernels.analysis);
  return kernels;
}

}  // namespace

template <class Pixel>
const Kernels<Pixel>& kernels_for(CpuLevel /*level*/) {
  static const Kernels<Pixel> kScalar = scalar_kernels<Pixel>();
  return kScalar;
}

template const Kernels<uint8_t>& kernels_for(CpuLevel);
template const Kernels<uint16_t>& kernels_for(CpuLevel);

}  // namespace zoe
