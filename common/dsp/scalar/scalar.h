#pragma once

#include "common/dsp/kernels.h"

/// The plain versions of the kernels, written to be read.
namespace zoe::scalar {

template <class Pixel>
void install(DistortionKernels<Pixel>& kernels);
template <class Pixel>
void install(InterKernels<Pixel>& kernels);
template <class Pixel>
void install(wedge::Kernels<Pixel>& kernels);
template <class Pixel>
void install(IntraKernels<Pixel>& kernels);
template <class Pixel>
void install(TransformKernels<Pixel>& kernels);
template <class Pixel>
void install(DeblockKernels<Pixel>& kernels);
template <class Pixel>
void install(wiener::Kernels<Pixel>& kernels);
template <class Pixel>
void install(AnalysisKernels<Pixel>& kernels);
template <class Pixel>
void install(GradientKernels<Pixel>& kernels);
void install(QuantiseKernels& kernels);

template <class Pixel>
void blend_along_flow(const int16_t* first, const int16_t* second, Size size, PlaneView<Pixel> prediction);

}  // namespace zoe::scalar
