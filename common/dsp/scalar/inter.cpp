#include <array>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

template <int Taps, class Sample>
int convolve(const Sample* centre, ptrdiff_t step, const int8_t* taps) {
  if (taps == nullptr) return *centre * (1 << kFilterBits);
  int sum = 0;
  for (int tap = 0; tap < Taps; ++tap) sum += taps[tap] * centre[(tap - (Taps / 2 - 1)) * step];
  return sum;
}

template <int Taps, class Pixel>
void interpolate(PlaneView<const Pixel> reference, Size size, FilterTaps taps, int16_t* prediction) {
  assert(accepts::interpolation(size, Taps, taps));
  constexpr int kRowsAbove = Taps / 2 - 1;
  std::array<int16_t, (kSuperblockSize + Taps - 1) * kSuperblockSize> storage;
  const PlaneView<int16_t> rows = PlaneView<int16_t>{storage.data(), size.width}.at(0, kRowsAbove);
  const bool vertical = taps.vertical != nullptr;
  for (int y = vertical ? -kRowsAbove : 0; y < size.height + (vertical ? Taps / 2 : 0); ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int sum = convolve<Taps>(&reference(x, y), 1, taps.horizontal);
      rows(x, y) = static_cast<int16_t>(round_shift(sum, kBitDepth<Pixel> + kFilterBits - kPreciseBits));
    }
  }
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int sum = convolve<Taps>(&rows(x, y), rows.stride, taps.vertical);
      prediction[y * size.width + x] = static_cast<int16_t>(round_shift(sum, kFilterBits));
    }
  }
}

template <class Pixel>
void blend(const int16_t* first, const int16_t* second, int weight, Size size, PlaneView<Pixel> prediction) {
  assert(accepts::blend(size, weight));
  constexpr int kShift = kPreciseBits - kBitDepth<Pixel> + log2_of(kFullWeight);
  for (int y = 0, i = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x, ++i) {
      prediction(x, y) = clip_pixel<Pixel>(round_shift(first[i] * (kFullWeight - weight) + second[i] * weight, kShift));
    }
  }
}

template <int Taps, class Pixel>
void interpolate_pixels(PlaneView<const Pixel> reference, Size size, const FilterTaps& taps,
                        PlaneView<Pixel> prediction) {
  std::array<int16_t, kSuperblockArea> precise;
  interpolate<Taps>(reference, size, taps, precise.data());
  blend(precise.data(), precise.data(), 0, size, prediction);
}

}  // namespace

template <class Pixel>
void install(InterKernels<Pixel>& kernels) {
  kernels = {.eight_tap = {interpolate<8, Pixel>, interpolate_pixels<8, Pixel>},
             .four_tap = {interpolate<4, Pixel>, interpolate_pixels<4, Pixel>},
             .blend = blend<Pixel>,

             .blend_along_flow = blend_along_flow<Pixel>};
}

template void install(InterKernels<uint8_t>&);
template void install(InterKernels<uint16_t>&);

}  // namespace zoe::scalar
