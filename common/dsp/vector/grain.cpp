#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

template <class Pixel>
[[gnu::flatten]] void add(const Pixel* input, const int16_t* noise, const grain::Strengths& strengths, int count,
                          Pixel* output) {
  using T = Tile<kUpTo16Lanes, 1>;
  using V = typename T::Samples;
  constexpr int16_t kZeroHighByte = -256;
  const V table = broadcast<V, 16>(strengths.data());
  for (int x = 0; x < count; x += T::kColumns) {
    const V samples = read_row<T::kColumns>(input + x);
    const V factors =
        look_up(table, samples >> (kBitDepth<Pixel> - 4) | kZeroHighByte) * int16_t{grain::kFactor<Pixel>};
    T::write(PlaneView<Pixel>{output + x, 0}, samples + multiply_q15(load<V>(noise + x), factors));
  }
}

}  // namespace

template <class Pixel>
void install_grain(grain::Kernels<Pixel>& kernels) {
  kernels = {.add = add<Pixel>};
}

template void install_grain(grain::Kernels<uint8_t>&);
template void install_grain(grain::Kernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
