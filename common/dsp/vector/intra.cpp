#include "common/dsp/vector/install.h"
#include "common/dsp/vector/row_filter.h"

namespace zoe::ZOE_LEVEL {
namespace {

/// Long enough for Tile::by_row() at the last row.
using LineTable = std::array<int16_t, kSuperblockSize + 4>;

template <class Entry>
constexpr LineTable line_table(Entry entry) {
  LineTable table{};
  for (int i = 0; i < static_cast<int>(table.size()); ++i) table[i] = static_cast<int16_t>(entry(i));
  return table;
}

constexpr LineTable kOrdinals = line_table([](int i) { return i + 1; });
constexpr std::array kEdgeWeights{line_table([](int i) { return edge_weight(i, 0); }),
                                  line_table([](int i) { return edge_weight(i, 1); }),
                                  line_table([](int i) { return edge_weight(i, 2); })};

/// predictor(x) gives a function of y and the left edge, which gives the tile at (x, y).
template <int Width, class Pixel, class Predictor>
void predict_leaning_to_edges(IntraEdges<Pixel> edges, int height, PlaneView<Pixel> prediction, Predictor predictor) {
  using T = TileFor<Width>;
  const int16_t* weights = kEdgeWeights[(log2_of(Width * height) - 2) / 4].data();
  for (int x = 0; x < Width; x += T::kColumns) {
    const auto above = T::by_column(edges.above + x);
    const auto left_weight = T::by_column(weights + x);
    const auto strip = predictor(x);
    for (int y = 0; y < height; y += T::kRows) {
      const auto left = T::by_row(edges.left + y);
      const auto value = strip(y, left);
      // The terms may wrap, but their sum is a weighted mean of pixels and fits 16 bits without a sign.
      const auto sum = (value << 6) + 32 + left_weight * (left - value) + T::by_row(weights + y) * (above - value);
      T::write(prediction.at(x, y), as<int16_t>(as<uint16_t>(sum) >> 6));
    }
  }
}

template <class Pixel>
Ints<4> edge_sums(const Pixel* edge, int count) {
  if (count == 4) return sum_pairs(read_row<8>(edge)) & Ints<4>{-1, -1, 0, 0};
  Words<8> sums{};
  for (int i = 0; i < count; i += 8) sums += read_row<8>(edge + i);
  return sum_pairs(sums);
}

template <class Pixel>
[[gnu::flatten]] void dc(IntraEdges<Pixel> edges, Size size, PlaneView<Pixel> prediction) {
  assert(accepts::block(size));
  const uint32_t count = size.width + size.height;
  const uint32_t sum = sum_lanes(edge_sums(edges.above, size.width) + edge_sums(edges.left, size.height));
  const int mean = static_cast<int>((sum + count / 2) / count);
  with_constant(size.width, [&]<int Width>(Constant<Width>) {
    predict_leaning_to_edges<Width>(edges, size.height, prediction,
                                    [mean](int) { return [mean]<class V>(int, V) { return splat<V>(mean); }; });
  });
}

template <class Pixel>
[[gnu::flatten]] void planar(IntraEdges<Pixel> edges, Size size, PlaneView<Pixel> prediction) {
  assert(accepts::block(size));
  with_constant(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    using V = typename T::Samples;
    // Both ramps are scaled to the longer side, at which each just fits 16 bits without a sign.
    const int longer = std::max(Width, size.height);
    const int shift = log2_of(longer);
    const V right = splat<V>(edges.above[Width]);
    const V bottom = splat<V>(edges.left[size.height]);
    predict_leaning_to_edges<Width>(edges, size.height, prediction, [&](int x) {
      const V above = T::by_column(edges.above + x);
      const V right_weight = T::by_column(&kOrdinals[x]) << (shift - log2_of(Width));
      const V left_weight = splat<V>(longer) - right_weight;
      const V from_right = right * right_weight + splat<V>(longer - 1);
      const V step_down = (bottom - above) << (shift - log2_of(size.height));
      return [=](int y, V left) {
        const V across = left * left_weight + from_right;
        const V down = (above << shift) + step_down * T::by_row(&kOrdinals[y]);
        return as<int16_t>(average(as<uint16_t>(across), as<uint16_t>(down)) >> shift);
      };
    });
  });
}

/// Carries `edge` down a block along the direction.
template <class Pixel>
[[gnu::flatten, gnu::noinline]] void project(const Pixel* edge, Size size, const IntraDirection& direction,
                                             PlaneView<Pixel> prediction) {
  const int slope = direction.slope;
  const FourTapBank& bank = *direction.filters;
  with_constant(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    for (int y = 0; y < size.height; y += T::kRows) {
      const auto position = [&](int row) { return (y + row + 1) * slope; };
      const RowFilter<Pixel, 4, T> filter([&](int) {
        const auto taps_of = [&](int row) { return broadcast<Ints<T::kLanes / 2>, 4>(&bank[position(row) & 31]); };
        auto taps = taps_of(0);
        unroll<T::kRows - 1>([&]<int Row>(Constant<Row>) {
          taps = shuffle(taps, taps_of(Row + 1),
                         [](int i) { return 2 * i / T::kColumns == Row + 1 ? i + T::kLanes / 2 : i; });
        });
        return as<int16_t>(taps);
      });
      unroll<Width / T::kColumns>([&](int i) {
        const int x = i * T::kColumns;
        T::write(prediction.at(x, y),
                 filter.template apply<kFilterBits>([&](int row) { return edge + x + (position(row) >> 5) - 1; }));
      });
    }
  });
}

template <class V>
V transpose_4x4(V lanes) {
  return shuffle(lanes, [](int i) { return i % 4 * 4 + i / 4; });
}

/// The tiles, from the top down, of the 4x4 samples whose column x starts at column(x).
template <class Column>
auto gather_columns(Column column) {
  using T = TileFor<4>;
  if constexpr (T::kRows == 4) {
    return std::array{transpose_4x4(T::gather(column))};
  } else {
    return transpose<2>(std::array{T::gather(column), T::gather([&](int x) { return column(x + 2); })});
  }
}

template <class Pixel>
void transpose_small_square(PlaneView<const Pixel> input, PlaneView<Pixel> output) {
  if constexpr (sizeof(Pixel) == 1) {
    store_rows<4, 4>(output, transpose_4x4(load_rows<4, 4>(input)));
  } else {
    constexpr int kRows = TileFor<4>::kRows;
    const auto tiles = gather_columns([&](int x) { return input.row(x); });
    unroll<4 / kRows>([&](int i) { store_rows<4, kRows>(output.at(0, i * kRows), tiles[i]); });
  }
}

/// `size` is that of the output.
template <class Pixel>
void transpose_block(PlaneView<const Pixel> input, Size size, PlaneView<Pixel> output) {
  using Lane = PixelLane<Pixel>;
  const int side = std::min(size.width, size.height) == 4 ? 4 : 8;
  for (int y = 0; y < size.height; y += side) {
    for (int x = 0; x < size.width; x += side) {
      if (side == 4) {
        transpose_small_square(input.at(y, x), output.at(x, y));
        continue;
      }
      constexpr int kRows = 2 / sizeof(Pixel);
      const auto columns = transpose<3>(
          array_of<8 / kRows>([&](int i) { return as<Lane>(load_rows<8, kRows>(input.at(y, x + i * kRows))); }));
      unroll<8 / kRows>([&](int i) { store_rows<8, kRows>(output.at(x, y + i * kRows), columns[i]); });
    }
  }
}

/// Leans the first lines of a prediction towards the edge that runs along them.
template <class Pixel>
class SideEdge {
 public:
  SideEdge(const Pixel* samples, const IntraDirection& direction)
      : samples_(samples),
        weights_(kEdgeWeights[direction.edge_scale].data()),
        lines_(3 << direction.edge_scale),
        straight_(direction.slope == 0),
        inverse_slope_(straight_ ? 0 : direction.inverse_slope) {}

  void lean_columns(Size size, PlaneView<Pixel> prediction) const {
    using T = TileFor<4>;
    for (int x = 0; x < std::min(lines_, size.width); x += 4) {
      const auto starts = array_of<4>([&](int i) { return met_by(x + i); });
      for (int y = 0; y < size.height; y += 4) {
        const auto edge = gather_columns([&](int i) { return starts[i] + y; });
        unroll<4 / T::kRows>(
            [&](int i) { lean<T>(prediction.at(x, y + i * T::kRows), edge[i], T::by_column(weights_ + x)); });
      }
    }
  }

  void lean_rows(Size size, PlaneView<Pixel> prediction) const {
    with_constant<4, kWordLanes>(size.width, [&]<int Columns>(Constant<Columns>) {
      using T = TileFor<Columns>;
      for (int y = 0; y < std::min(lines_, size.height); y += T::kRows) {
        for (int x = 0; x < size.width; x += Columns) {
          lean<T>(prediction.at(x, y), T::gather([&](int i) { return met_by(y + i) + x; }), T::by_row(weights_ + y));
        }
      }
    });
  }

 private:
  /// Where the direction through the start of a line meets the edge.
  const Pixel* met_by(int line) const { return samples_ + round_shift(std::min(line + 1, lines_) * inverse_slope_, 9); }

  template <class T, class V>
  void lean(PlaneView<Pixel> tile, V edge, V weights) const {
    const V value = T::read(tile);
    const V pull = edge - (straight_ ? splat<V>(samples_[-1]) : value);
    T::write(tile, value + multiply_q15(pull, weights << 9));
  }

  const Pixel* samples_;
  const int16_t* weights_;
  int lines_;
  bool straight_;
  int inverse_slope_;
};

template <class Pixel>
[[gnu::flatten]] void angular(IntraEdges<Pixel> edges, Size size, const IntraDirection& direction,
                              PlaneView<Pixel> prediction) {
  assert(accepts::angular(size, direction));
  if (direction.transposed) {
    alignas(64) std::array<Pixel, kSuperblockArea> storage;
    const PlaneView<Pixel> columns{storage.data(), size.height};
    project(edges.left, {size.height, size.width}, direction, columns);
    transpose_block<Pixel>(columns, size, prediction);
    if (direction.edge_scale >= 0) SideEdge(edges.above, direction).lean_rows(size, prediction);
  } else {
    project(edges.above, size, direction, prediction);
    if (direction.edge_scale >= 0) SideEdge(edges.left, direction).lean_columns(size, prediction);
  }
}

}  // namespace

template <class Pixel>
void install_intra(IntraKernels<Pixel>& kernels) {
  kernels = {.dc = dc<Pixel>, .planar = planar<Pixel>, .angular = angular<Pixel>};
}

template void install_intra(IntraKernels<uint8_t>&);
template void install_intra(IntraKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
