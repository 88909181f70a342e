#pragma once

#include "common/dsp/kernels.h"
#include "common/dsp/preconditions.h"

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
void install(neural::Kernels<Pixel>& kernels);
template <class Pixel>
void install(wiener::Kernels<Pixel>& kernels);
template <class Pixel>
void install(grain::Kernels<Pixel>& kernels);
template <class Pixel>
void install(AnalysisKernels<Pixel>& kernels);
template <class Pixel>
void install(GradientKernels<Pixel>& kernels);
template <class Pixel>
void install(ssim::Kernels<Pixel>& kernels);
void install(QuantiseKernels& kernels);

template <class Pixel>
void blend_along_flow(const int16_t* first, const int16_t* second, Size size, PlaneView<Pixel> prediction);

/// The vector versions leave rows that are shorter than a vector to these.
template <class Pixel>
void sum_ssim_blocks(PlaneView<const Pixel> a, PlaneView<const Pixel> b, int count, ssim::BlockRow row);
template <class Pixel>
void score_ssim_windows(ssim::BlockRow upper, ssim::BlockRow lower, int count, float* scores);

}  // namespace zoe::scalar
