#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

/// Each part of a vector holds one row of one tile.
template <int Columns, class Pixel>
void row_of_tiles(PlaneView<const Pixel> block, PlaneView<const Pixel> prediction, GradientMoments* tiles) {
  using T = Tile<Columns, 1>;
  using Sums = Ints<Columns / 2>;
  Sums xx{};
  Sums yy{};
  Sums xe{};
  Sums ye{};
  Sums xy{};
  Sums ee{};
  auto above = T::read(block.at(0, -1));
  auto centre = T::read(block);
  unroll<kGradientTile>([&](int y) {
    const auto below = T::read(block.at(0, y + 1));
    const auto gx = T::read(block.at(1, y)) - T::read(block.at(-1, y));
    const auto gy = below - above;
    const auto error = centre - T::read(prediction.at(0, y));
    xx = add_products(xx, gx, gx);
    yy = add_products(yy, gy, gy);
    xe = add_products(xe, gx, error);
    ye = add_products(ye, gy, error);
    xy = add_products(xy, gx, gy);
    ee = add_products(ee, error, error);
    above = centre;
    centre = below;
  });
  const auto first_four = std::bit_cast<std::array<int32_t, Columns / 2>>(sum_within_parts(std::array{xx, yy, xe, ye}));
  const auto pairs = zip_low(xy, ee) + zip_high(xy, ee);
  const auto last_two = as<int64_t>(pairs + shuffle(pairs, [](int i) { return i ^ 2; }));
  unroll<Columns / kGradientTile>([&](int tile) {
    store(&tiles[tile], load<Ints<4>>(&first_four[4 * tile]));
    store(&tiles[tile].xy, last_two[2 * tile]);
  });
}

template <class Pixel>
[[gnu::flatten]] void moments(PlaneView<const Pixel> block, PlaneView<const Pixel> prediction, Size size,
                              GradientMoments* tiles) {
  assert(accepts::block(size, kGradientTile));
  with_constant<kGradientTile, kWordLanes>(size.width, [&]<int Columns>(Constant<Columns>) {
    for (int y = 0; y < size.height; y += kGradientTile) {
      for (int x = 0; x < size.width; x += Columns, tiles += Columns / kGradientTile) {
        row_of_tiles<Columns>(block.at(x, y), prediction.at(x, y), tiles);
      }
    }
  });
}

}  // namespace

template <class Pixel>
void install_gradient(GradientKernels<Pixel>& kernels) {
  kernels = {.moments = moments<Pixel>};
}

template void install_gradient(GradientKernels<uint8_t>&);
template void install_gradient(GradientKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
