#pragma once

#include "common/dsp/kernels.h"
#include "common/dsp/preconditions.h"

/// Each of these sets the kernels that the file of the same name defines.
namespace zoe::ZOE_LEVEL {

template <class Pixel>
void install_analysis(AnalysisKernels<Pixel>& kernels);
template <class Pixel>
void install_blend(InterKernels<Pixel>& kernels);
template <class Pixel>
void install_deblock(DeblockKernels<Pixel>& kernels);
template <class Pixel>
void install_distortion(DistortionKernels<Pixel>& kernels);
template <class Pixel>
void install_flow(InterKernels<Pixel>& kernels);
template <class Pixel>
void install_gradient(GradientKernels<Pixel>& kernels);
template <class Pixel>
void install_grain(grain::Kernels<Pixel>& kernels);
template <class Pixel>
void install_interpolate(InterKernels<Pixel>& kernels);
template <class Pixel>
void install_intra(IntraKernels<Pixel>& kernels);
template <class Pixel>
void install_neural(neural::Kernels<Pixel>& kernels);
void install_quantise(QuantiseKernels& kernels);
template <class Pixel>
void install_ssim(ssim::Kernels<Pixel>& kernels);
template <class Pixel>
void install_forward_transform(TransformKernels<Pixel>& kernels);
template <class Pixel>
void install_inverse_transform(TransformKernels<Pixel>& kernels);
template <class Pixel>
void install_wedge(wedge::Kernels<Pixel>& kernels);
template <class Pixel>
void install_wiener_classify(wiener::Kernels<Pixel>& kernels);
template <class Pixel>
void install_wiener_correlate(wiener::Kernels<Pixel>& kernels);
template <class Pixel>
void install_wiener_filter(wiener::Kernels<Pixel>& kernels);

}  // namespace zoe::ZOE_LEVEL
