#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

template <class Pixel>
GradientMoments tile_moments(PlaneView<const Pixel> block, PlaneView<const Pixel> prediction) {
  GradientMoments sum{};
  for (int y = 0; y < kGradientTile; ++y) {
    for (int x = 0; x < kGradientTile; ++x) {
      const int gx = block(x + 1, y) - block(x - 1, y);
      const int gy = block(x, y + 1) - block(x, y - 1);
      const int error = block(x, y) - prediction(x, y);
      sum = {sum.xx + gx * gx,    sum.yy + gy * gy, sum.xe + gx * error,
             sum.ye + gy * error, sum.xy + gx * gy, sum.ee + error * error};
    }
  }
  return sum;
}

template <class Pixel>
void moments(PlaneView<const Pixel> block, PlaneView<const Pixel> prediction, Size size, GradientMoments* tiles) {
  assert(accepts::block(size, kGradientTile));
  for (int y = 0; y < size.height; y += kGradientTile) {
    for (int x = 0; x < size.width; x += kGradientTile) *tiles++ = tile_moments(block.at(x, y), prediction.at(x, y));
  }
}

}  // namespace

template <class Pixel>
void install(GradientKernels<Pixel>& kernels) {
  kernels = {.moments = moments<Pixel>};
}

template void install(GradientKernels<uint8_t>&);
template void install(GradientKernels<uint16_t>&);

}  // namespace zoe::scalar
