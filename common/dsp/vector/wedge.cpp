#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

using wedge::kCells;
using wedge::kGridSide;

template <class Pixel>
[[gnu::flatten]] void blend(PlaneView<const Pixel> first, PlaneView<const Pixel> second, const wedge::Line& line,
                            Size size, PlaneView<Pixel> prediction) {
  assert(accepts::wedge_blend(size, line));
  with_constant<4, kWordLanes>(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    using V = typename T::Samples;
    const auto [origin, across, down, softness] = line;
    const V start = vector_of<V>([](int lane) { return lane % T::kColumns; }) * splat<V>(across) +
                    vector_of<V>([](int lane) { return lane / T::kColumns; }) * splat<V>(down) +
                    splat<V>(origin + ((kFullWeight + 1) << softness >> 1));
    for (int y = 0; y < size.height; y += T::kRows) {
      for (int x = 0; x < size.width; x += T::kColumns) {
        const V weight = clamp((start + splat<V>(across * x + down * y)) >> softness, V{}, splat<V>(kFullWeight));
        const V a = T::read(first.at(x, y));
        T::write(prediction.at(x, y), a + round_words<log2_of(kFullWeight)>((T::read(second.at(x, y)) - a) * weight));
      }
    }
  });
}

/// Leaves the errors of the cells at the start of `sums`.
template <class Pixel>
void cell_errors(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, int16_t* sums) {
  const int cell_height = size.height / kGridSide;
  with_constant<8, kWordLanes>(size.width, [&]<int Columns>(Constant<Columns>) {
    using T = Tile<Columns, 1>;
    for (int row = 0; row < kGridSide; ++row) {
      for (int x = 0; x < size.width; x += Columns) {
        typename T::Samples sum{};
        for (int y = row * cell_height; y < (row + 1) * cell_height; ++y) {
          sum += distance(T::read(a.at(x, y)), T::read(b.at(x, y)));
        }
        store(sums + row * size.width + x, round_words<kExtraBits<Pixel>>(sum));
      }
    }
  });
  for (int count = kGridSide * size.width; count > kCells; count /= 2) {
    const auto pairs = [sums](int from) { return sum_pairs(load<Words<kWordLanes>>(sums + from)); };
    for (int i = 0; i < count; i += 2 * kWordLanes) store(sums + i / 2, pack_in_order(pairs(i), pairs(i + kWordLanes)));
  }
}

template <class Pixel>
[[gnu::flatten]] void weigh_errors(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size,
                                   const wedge::CellWeights& weights, wedge::LineErrors& errors) {
  assert(accepts::block(size, 8));
  using V = Words<kWordLanes>;
  constexpr int kVectors = std::min(wedge::kMaxLines / kIntLanes, 8);  // More would not stay in registers.
  alignas(64) std::array<int16_t, kGridSide * kSuperblockSize> cells;
  cell_errors(a, b, size, cells.data());
  for (int first = 0; first < wedge::kMaxLines; first += kVectors * kIntLanes) {
    std::array<DotPairs<V>, kVectors> sums{};
    for (int pair = 0; pair < kCells / 2; ++pair) {
      const V two_cells = broadcast<V, 4>(&cells[2 * pair]);
      unroll<kVectors>(
          [&](int i) { sums[i] = add_dot_pairs(sums[i], two_cells, load<V>(&weights[pair][first + i * kIntLanes])); });
    }
    unroll<kVectors>([&](int i) { store(&errors[first + i * kIntLanes], total_of(sums[i])); });
  }
}

}  // namespace

template <class Pixel>
void install_wedge(wedge::Kernels<Pixel>& kernels) {
  kernels = {.blend = blend<Pixel>, .weigh_errors = weigh_errors<Pixel>};
}

template void install_wedge(wedge::Kernels<uint8_t>&);
template void install_wedge(wedge::Kernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
