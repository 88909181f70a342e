#include "common/dsp/vector/install.h"

#include "common/dsp/vector/levels.h"

namespace zoe::ZOE_LEVEL {

template <class Pixel>
void install(Kernels<Pixel>& kernels) {
  install_analysis(kernels.analysis);
  install_blend(kernels.inter);
  install_deblock(kernels.deblock);
  install_distortion(kernels.distortion);
  install_flow(kernels.inter);
  install_gradient(kernels.gradient);
  install_grain(kernels.grain);
  install_interpolate(kernels.inter);
  install_intra(kernels.intra);
  install_neural(kernels.neural);
  install_quantise(kernels.quantise);
  install_ssim(kernels.ssim);
  install_forward_transform(kernels.transform);
  install_inverse_transform(kernels.transform);
  install_wedge(kernels.wedge);
  install_wiener_classify(kernels.wiener);
  install_wiener_correlate(kernels.wiener);
  install_wiener_filter(kernels.wiener);
}

template void install(Kernels<uint8_t>&);
template void install(Kernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
