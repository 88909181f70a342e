#pragma once

#include "common/cpu.h"
#include "common/dsp/analysis.h"
#include "common/dsp/deblock.h"
#include "common/dsp/distortion.h"
#include "common/dsp/gradient.h"
#include "common/dsp/grain.h"
#include "common/dsp/inter.h"
#include "common/dsp/intra.h"
#include "common/dsp/neural.h"
#include "common/dsp/pixel.h"
#include "common/dsp/quantise.h"
#include "common/dsp/ssim.h"
#include "common/dsp/transform.h"
#include "common/dsp/wedge.h"
#include "common/dsp/wiener.h"

namespace zoe {

/// Every inner loop that has a vector version. The scalar versions define the results.
///
/// No pointer need be aligned. Unless its comment says otherwise, a kernel writes only its block, and may read up to 32
/// bytes past the right of the samples that it needs.
template <class Pixel>
struct Kernels {
  DistortionKernels<Pixel> distortion;
  InterKernels<Pixel> inter;
  wedge::Kernels<Pixel> wedge;
  IntraKernels<Pixel> intra;
  TransformKernels<Pixel> transform;
  QuantiseKernels quantise;
  DeblockKernels<Pixel> deblock;
  neural::Kernels<Pixel> neural;
  wiener::Kernels<Pixel> wiener;
  grain::Kernels<Pixel> grain;
  AnalysisKernels<Pixel> analysis;
  GradientKernels<Pixel> gradient;
  ssim::Kernels<Pixel> ssim;
};

/// The machine must support `level`.
template <class Pixel>
const Kernels<Pixel>& kernels_for(CpuLevel level);

}  // namespace zoe
