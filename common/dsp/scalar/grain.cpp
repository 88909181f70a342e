#include "common/dsp/grain.h"

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

template <class Pixel>
void add_grain(const Pixel* input, const int16_t* noise, const grain::Strengths& strengths, int count, Pixel* output) {
  for (int x = 0; x < count; ++x) {
    const int factor = strengths[input[x] >> (kBitDepth<Pixel> - 4)] * grain::kFactor<Pixel>;
    output[x] = clip_pixel<Pixel>(input[x] + round_shift(noise[x] * factor, 15));
  }
}

}  // namespace

template <class Pixel>
void install(grain::Kernels<Pixel>& kernels) {
  kernels = {.add = add_grain<Pixel>};
}

template void install(grain::Kernels<uint8_t>&);
template void install(grain::Kernels<uint16_t>&);

}  // namespace zoe::scalar
