#include <array>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

constexpr int kMaxCells = flow::kMaxSize / flow::kCellSize;

struct Vector {
  int x = 0;
  int y = 0;
};

/// The normal equations of "difference + gradient · motion = 0".
struct Moments {
  int xx = 0;
  int yy = 0;
  int xy = 0;
  int xd = 0;
  int yd = 0;
};

using MomentGrid = std::array<std::array<Moments, kMaxCells>, kMaxCells>;

/// Twice the gradient, from samples inside the block only.
Vector gradient(PlaneView<const int16_t> block, Size size, int x, int y) {
  return {block(std::min(x + 1, size.width - 1), y) - block(std::max(x - 1, 0), y),
          block(x, std::min(y + 1, size.height - 1)) - block(x, std::max(y - 1, 0))};
}

Moments cell_moments(PlaneView<const int16_t> first, PlaneView<const int16_t> second, Size size, int left, int top) {
  Moments sum;
  for (int y = top; y < top + flow::kCellSize; ++y) {
    for (int x = left; x < left + flow::kCellSize; ++x) {
      const Vector a = gradient(first, size, x, y);
      const Vector b = gradient(second, size, x, y);
      const int gx = (a.x + b.x) >> 4;
      const int gy = (a.y + b.y) >> 4;
      const int difference = (first(x, y) - second(x, y)) >> 2;
      sum = {sum.xx + gx * gx, sum.yy + gy * gy, sum.xy + gx * gy, sum.xd + gx * difference, sum.yd + gy * difference};
    }
  }
  return {sum.xx >> 4, sum.yy >> 4, sum.xy >> 4, sum.xd >> 4, sum.yd >> 4};
}

/// The moments of a cell and its neighbours, weighted 1:2:1 in each direction.
Moments window_moments(const MomentGrid& grid, Size cells, int column, int row) {
  Moments sum;
  for (int dy = -1; dy <= 1; ++dy) {
    for (int dx = -1; dx <= 1; ++dx) {
      const Moments& cell =
          grid[std::clamp(row + dy, 0, cells.height - 1)][std::clamp(column + dx, 0, cells.width - 1)];
      const int weight = (dx == 0 ? 2 : 1) * (dy == 0 ? 2 : 1);
      sum = {sum.xx + weight * cell.xx, sum.yy + weight * cell.yy, sum.xy + weight * cell.xy, sum.xd + weight * cell.xd,
             sum.yd + weight * cell.yd};
    }
  }
  return sum;
}

/// In 1/32 pixel, by three Gauss-Seidel steps.
Vector solve(const Moments& moments) {
  const auto step = [&](int energy, int correlation, int other_component) {
    const int component = -(16 * correlation + other_component * moments.xy) / (energy + flow::kDamping);
    return std::clamp(component, -flow::kLimit, flow::kLimit);
  };
  const int y = step(moments.yy, moments.yd, step(moments.xx, moments.xd, 0));
  return {step(moments.xx, moments.xd, y), y};
}

}  // namespace

template <class Pixel>
void blend_along_flow(const int16_t* first, const int16_t* second, Size size, PlaneView<Pixel> prediction) {
  assert(accepts::block(size, 8, flow::kMaxSize));
  const PlaneView<const int16_t> a{first, size.width};
  const PlaneView<const int16_t> b{second, size.width};
  const Size cells{size.width / flow::kCellSize, size.height / flow::kCellSize};
  MomentGrid grid;
  for (int row = 0; row < cells.height; ++row) {
    for (int column = 0; column < cells.width; ++column) {
      grid[row][column] = cell_moments(a, b, size, column * flow::kCellSize, row * flow::kCellSize);
    }
  }
  for (int row = 0; row < cells.height; ++row) {
    for (int column = 0; column < cells.width; ++column) {
      const Vector motion = solve(window_moments(grid, cells, column, row));
      for (int y = row * flow::kCellSize; y < (row + 1) * flow::kCellSize; ++y) {
        for (int x = column * flow::kCellSize; x < (column + 1) * flow::kCellSize; ++x) {
          const Vector ga = gradient(a, size, x, y);
          const Vector gb = gradient(b, size, x, y);
          const int correction = round_shift(motion.x * (ga.x - gb.x), flow::kCorrectionShift) +
                                 round_shift(motion.y * (ga.y - gb.y), flow::kCorrectionShift);
          prediction(x, y) =
              clip_pixel<Pixel>(round_shift(a(x, y) + b(x, y) + correction, kPreciseBits + 1 - kBitDepth<Pixel>));
        }
      }
    }
  }
}

template void blend_along_flow(const int16_t*, const int16_t*, Size, PlaneView<uint8_t>);
template void blend_along_flow(const int16_t*, const int16_t*, Size, PlaneView<uint16_t>);

}  // namespace zoe::scalar
