#include <cstdlib>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

template <class Pixel>
void blend_wedge(PlaneView<const Pixel> first, PlaneView<const Pixel> second, const wedge::Line& line, Size size,
                 PlaneView<Pixel> prediction) {
  assert(accepts::wedge_blend(size, line));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int weight = line.weight(x, y);
      prediction(x, y) = static_cast<Pixel>(
          round_shift(first(x, y) * (kFullWeight - weight) + second(x, y) * weight, log2_of(kFullWeight)));
    }
  }
}

/// Each column is brought down to 8 bits by itself.
template <class Pixel>
int cell_error(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size cell) {
  int error = 0;
  for (int x = 0; x < cell.width; ++x) {
    int column = 0;
    for (int y = 0; y < cell.height; ++y) column += std::abs(a(x, y) - b(x, y));
    error += round_shift(column, kExtraBits<Pixel>);
  }
  return error;
}

template <class Pixel>
void weigh_errors(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, const wedge::CellWeights& weights,
                  wedge::LineErrors& errors) {
  assert(accepts::block(size, 8));
  const Size cell{size.width / wedge::kGridSide, size.height / wedge::kGridSide};
  errors = {};
  for (int index = 0; index < wedge::kCells; ++index) {
    const int x = index % wedge::kGridSide * cell.width;
    const int y = index / wedge::kGridSide * cell.height;
    const int error = cell_error(a.at(x, y), b.at(x, y), cell);
    for (int line = 0; line < wedge::kMaxLines; ++line) errors[line] += error * weights[index / 2][line][index % 2];
  }
}

}  // namespace

template <class Pixel>
void install(wedge::Kernels<Pixel>& kernels) {
  kernels = {.blend = blend_wedge<Pixel>, .weigh_errors = weigh_errors<Pixel>};
}

template void install(wedge::Kernels<uint8_t>&);
template void install(wedge::Kernels<uint16_t>&);

}  // namespace zoe::scalar
