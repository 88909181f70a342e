#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {

template <class Pixel>
void sum_ssim_blocks(PlaneView<const Pixel> a, PlaneView<const Pixel> b, int count, ssim::BlockRow row) {
  assert(count > 0);
  for (int i = 0; i < count; ++i) {
    const auto sums = ssim::moments_of<int32_t>(a, b, {i * ssim::kBlock, 0, ssim::kBlock, ssim::kBlock});
    row.a[i] = sums.a;
    row.b[i] = sums.b;
    row.squares[i] = sums.squares;
    row.products[i] = sums.products;
  }
}

template <class Pixel>
void score_ssim_windows(ssim::BlockRow upper, ssim::BlockRow lower, int count, float* scores) {
  assert(count > 0);
  using Exact = ssim::Exact<Pixel>;
  for (int i = 0; i < count; ++i) {
    const auto window = [i](const int32_t* top, const int32_t* bottom) -> Exact {
      return top[i] + top[i + 1] + bottom[i] + bottom[i + 1];
    };
    scores[i] =
        ssim::score<Pixel, Exact>({window(upper.a, lower.a), window(upper.b, lower.b),
                                   window(upper.squares, lower.squares), window(upper.products, lower.products)},
                                  ssim::kWindowArea);
  }
}

template <class Pixel>
void install(ssim::Kernels<Pixel>& kernels) {
  kernels = {.sum_blocks = sum_ssim_blocks<Pixel>, .score_windows = score_ssim_windows<Pixel>};
}

template void sum_ssim_blocks(PlaneView<const uint8_t>, PlaneView<const uint8_t>, int, ssim::BlockRow);
template void sum_ssim_blocks(PlaneView<const uint16_t>, PlaneView<const uint16_t>, int, ssim::BlockRow);
template void score_ssim_windows<uint8_t>(ssim::BlockRow, ssim::BlockRow, int, float*);
template void score_ssim_windows<uint16_t>(ssim::BlockRow, ssim::BlockRow, int, float*);
template void install(ssim::Kernels<uint8_t>&);
template void install(ssim::Kernels<uint16_t>&);

}  // namespace zoe::scalar
