// Takes the place of common/dsp/vector/install.cpp, so that the linker leaves out the vector kernels that only an
// encoder calls. Any kernel that is not named here keeps its scalar version.

#include "common/dsp/vector/install.h"
#include "common/dsp/vector/levels.h"

namespace zoe::wasm {

template <class Pixel>
void install(Kernels<Pixel>& kernels) {
  install_blend(kernels.inter);
  install_deblock(kernels.deblock);
  install_distortion(kernels.distortion);  // Vectors are refined by SAD.
  install_flow(kernels.inter);
  install_grain(kernels.grain);
  install_interpolate(kernels.inter);
  install_intra(kernels.intra);
  install_inverse_transform(kernels.transform);
  install_neural(kernels.neural);
  install_wedge(kernels.wedge);
  install_wiener_classify(kernels.wiener);
  install_wiener_filter(kernels.wiener);
}

template void install(Kernels<uint8_t>&);
template void install(Kernels<uint16_t>&);

}  // namespace zoe::wasm
