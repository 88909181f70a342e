#include <array>
#include <cstdlib>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

template <class Pixel>
uint32_t sad(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  assert(accepts::sad(size));
  uint32_t sum = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) sum += std::abs(a(x, y) - b(x, y));
  }
  return sum;
}

template <class Pixel>
std::array<int, 4> sads_around(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  assert(accepts::block(size, 8, 16));
  const auto moved = [&](int x, int y) { return static_cast<int>(sad(a, b.at(x, y), size)); };
  return {moved(-1, 0), moved(1, 0), moved(0, -1), moved(0, 1)};
}

void hadamard8(int* values, int stride) {
  for (int span = 1; span < 8; span *= 2) {
    for (int i = 0; i < 8; ++i) {
      if ((i & span) != 0) continue;
      const int first = values[i * stride];
      const int second = values[(i + span) * stride];
      values[i * stride] = first + second;
      values[(i + span) * stride] = first - second;
    }
  }
}

template <class Pixel>
uint32_t hadamard_magnitude(PlaneView<const Pixel> a, PlaneView<const Pixel> b) {
  std::array<int, 64> tile{};
  for (int y = 0; y < 8; ++y) {
    for (int x = 0; x < 8; ++x) tile[y * 8 + x] = round_shift(a(x, y) - b(x, y), kExtraBits<Pixel>);
    hadamard8(&tile[y * 8], 1);
  }
  for (int x = 0; x < 8; ++x) hadamard8(&tile[x], 8);
  uint32_t sum = 0;
  for (const int value : tile) sum += std::abs(value);
  return sum;
}

template <class Pixel>
uint32_t satd(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  assert(accepts::satd(size));
  uint32_t sum = 0;
  for (int y = 0; y < size.height; y += 8) {
    for (int x = 0; x < size.width; x += 8) sum += hadamard_magnitude(a.at(x, y), b.at(x, y));
  }
  return sum / 4;
}

template <class Pixel>
uint32_t sse(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  assert(accepts::sse(size));
  uint32_t sum = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) sum += (a(x, y) - b(x, y)) * (a(x, y) - b(x, y));
  }
  return sum;
}

template <class Pixel>
uint32_t subtract(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, int16_t* difference) {
  assert(accepts::sse(size));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) difference[y * size.width + x] = static_cast<int16_t>(a(x, y) - b(x, y));
  }
  return sse(a, b, size);
}

}  // namespace

template <class Pixel>
void install(DistortionKernels<Pixel>& kernels) {
  kernels = {.sad = sad<Pixel>,
             .sads_around = sads_around<Pixel>,
             .satd = satd<Pixel>,
             .sse = sse<Pixel>,
             .subtract = subtract<Pixel>};
}

template void install(DistortionKernels<uint8_t>&);
template void install(DistortionKernels<uint16_t>&);

}  // namespace zoe::scalar
