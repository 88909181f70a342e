#include <array>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

int dot(const int16_t* a, int a_step, const int16_t* b, int b_step, int count) {
  int sum = 0;
  for (int i = 0; i < count; ++i) sum += a[i * a_step] * b[i * b_step];
  return sum;
}

template <class Pixel>
void forward(const int16_t* residual, const Transform& transform, int16_t* coefficients) {
  assert(accepts::forward(transform));
  const auto [width, height] = transform.size;
  const auto [columns, rows] = transform.frequencies();
  const int16_t* across = basis_matrix(transform.horizontal, width);
  const int16_t* down = basis_matrix(transform.vertical, height);
  std::array<int16_t, kMaxFrequencies * kSuperblockSize> midway;
  for (int v = 0; v < rows; ++v) {
    for (int x = 0; x < width; ++x) {
      const int sum = dot(down + v * height, 1, residual + x, width, height);
      midway[v * width + x] = saturate_int16(round_shift(sum, kBasisBits - kForwardMidwayBits + kExtraBits<Pixel>));
    }
    for (int u = 0; u < columns; ++u) {
      const int sum = dot(across + u * width, 1, &midway[v * width], 1, width);
      coefficients[v * columns + u] =
          saturate_int16(round_shift(sum, kBasisBits + kForwardMidwayBits - transform.scale_bits()));
    }
  }
}

template <class Pixel>
void add_inverse(const int16_t* coefficients, const Transform& transform, Size extent, PlaneView<Pixel> block) {
  assert(accepts::inverse(transform, extent));
  const auto [width, height] = transform.size;
  const int16_t* across = basis_matrix(transform.horizontal, width);
  const int16_t* down = basis_matrix(transform.vertical, height);
  std::array<int16_t, kMaxFrequencies * kSuperblockSize> midway;
  for (int v = 0; v < extent.height; ++v) {
    for (int x = 0; x < width; ++x) {
      const int sum = dot(across + x, width, coefficients + v * transform.frequencies().width, 1, extent.width);
      midway[v * width + x] = saturate_int16(round_shift(sum, kBasisBits + transform.scale_bits() - kMidwayBits));
    }
  }
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const int sum = dot(down + y, height, &midway[x], width, extent.height);
      block(x, y) = clip_pixel<Pixel>(block(x, y) + round_shift(sum, kBasisBits + kMidwayBits - kExtraBits<Pixel>));
    }
  }
}

}  // namespace

template <class Pixel>
void install(TransformKernels<Pixel>& kernels) {
  kernels = {.forward = forward<Pixel>, .add_inverse = add_inverse<Pixel>};
}

template void install(TransformKernels<uint8_t>&);
template void install(TransformKernels<uint16_t>&);

}  // namespace zoe::scalar
