#pragma once

#include "common/dsp/kernels.h"

namespace zoe {

/// Of a superblock that the picture's edge may have cut to any multiple of 4 samples.
template <class Pixel>
int64_t squared_error(const Kernels<Pixel>& kernels, PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  int64_t error = 0;
  for (int x = 0, width = 0; x < size.width; x += width) {
    width = 1 << log2_of(size.width - x);
    error += kernels.distortion.sse(a.at(x, 0), b.at(x, 0), {width, size.height});
  }
  return error;
}

}  // namespace zoe
