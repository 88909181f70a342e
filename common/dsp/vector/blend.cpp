#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

/// Scales a weight to Q15. It is negative because a full weight would not fit otherwise.
constexpr int16_t kNegativeQ15 = -32768 / kFullWeight;

/// Writes mix(first, second) for each vector of two precise predictions.
template <int Width, class Pixel, class Mix>
void mix_block(const int16_t* first, const int16_t* second, int height, PlaneView<Pixel> prediction, Mix mix) {
  using V = typename TileFor<Width>::Samples;
  const auto mixed = [&](int index) { return mix(load<V>(first + index), load<V>(second + index)); };
  if constexpr (sizeof(Pixel) == 1 && 4 * Width >= kByteLanes) {
    // Two vectors of words make one of bytes.
    constexpr int kColumns = std::min(Width, kByteLanes);
    constexpr int kRows = kByteLanes / kColumns;
    for (int y = 0; y < height; y += kRows) {
      unroll<Width / kColumns>([&](int i) {
        const int index = y * Width + i * kColumns;
        store_rows<kColumns, kRows>(prediction.at(i * kColumns, y),
                                    pack_in_order(mixed(index), mixed(index + kWordLanes)));
      });
    }
  } else {
    using T = TileFor<Width>;
    T::cover({Width, height}, [&](int x, int y) { T::write(prediction.at(x, y), mixed(y * Width + x)); });
  }
}

template <class Pixel>
[[gnu::flatten]] void blend(const int16_t* first, const int16_t* second, int weight, Size size,
                            PlaneView<Pixel> prediction) {
  assert(accepts::blend(size, weight));
  constexpr int kShift = kPreciseBits - kBitDepth<Pixel>;
  with_constant(size.width, [&]<int Width>(Constant<Width>) {
    if (weight == kFullWeight / 2) {
      mix_block<Width>(first, second, size.height, prediction,
                       [](auto a, auto b) { return round_words<kShift + 1>(a + b); });
    } else {
      mix_block<Width>(first, second, size.height, prediction, [weight]<class V>(V a, V b) {
        return round_words<kShift>(a + multiply_q15_down(a - b, splat<V>(weight * kNegativeQ15)));
      });
    }
  });
}

}  // namespace

template <class Pixel>
void install_blend(InterKernels<Pixel>& kernels) {
  kernels.blend = blend<Pixel>;
}

template void install_blend(InterKernels<uint8_t>&);
template void install_blend(InterKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
