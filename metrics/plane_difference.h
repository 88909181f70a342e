#pragma once

#include <cstdint>

#include "common/cpu.h"
#include "common/plane_view.h"

namespace zoe {

struct PlaneDifference {
  uint64_t squared_error = 0;
  double ssim = 0;  ///< The mean over 8x8 windows, 4 samples apart. A plane too small for that is one window.
};

/// Measures both in one pass over the samples, which have 8 bits or, as uint16_t, 10.
template <class Pixel>
PlaneDifference compare_planes(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, CpuLevel cpu);

}  // namespace zoe
