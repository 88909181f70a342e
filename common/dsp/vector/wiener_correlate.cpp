#include "common/dsp/vector/install.h"
#include "common/dsp/vector/wiener_features.h"

// Features are first written out, with those of one class together, so that their products can add up in registers.
namespace zoe::ZOE_LEVEL {
namespace {

using wiener::CellLabels;
using wiener::Correlations;
using wiener::Input;
using wiener::kCellsAcross;
using wiener::kCellSize;
using wiener::kClasses;
using wiener::kOrientations;
using wiener::kTaps;

constexpr int kCellArea = kCellSize * kCellSize;

/// This many samples stay in the first-level cache, and their products add up to less than 2^31.
constexpr int kBatch = 1024;

/// A row for each feature and one for the error, with a column for each sample and room to pad each class.
struct alignas(64) Table : std::array<std::array<int16_t, kSuperblockArea + (kClasses + 1) * kCellArea>, kTaps + 1> {};

/// Adds the products of the columns from `begin` to `end`, which are multiples of kWordLanes.
[[gnu::flatten, gnu::noinline]] void add_correlations(const Table& table, int begin, int end,
                                                      Correlations& correlations) {
  using V = Words<kWordLanes>;
  for (int batch = begin; batch < end; batch += kBatch) {
    unroll<kTaps>([&]<int Row>(Constant<Row>) {
      constexpr int kCount = kTaps + 1 - Row;
      constexpr int kQuads = (kCount + 3) / 4;
      std::array<Ints<kIntLanes>, 4 * kQuads> sums{};
      for (int i = batch; i < std::min(batch + kBatch, end); i += kWordLanes) {
        const V own = load<V>(&table[Row][i]);
        unroll<kCount>(
            [&](int other) { sums[other] = add_products(sums[other], own, load<V>(&table[Row + other][i])); });
      }
      unroll<kQuads>([&]<int Quad>(Constant<Quad>) {
        const Ints<4> totals = sum_lanes(array_of<4>([&](int i) { return sums[4 * Quad + i]; }));
        unroll<std::min(4, kCount - 4 * Quad)>([&](int i) { correlations[Row][Row + 4 * Quad + i] += totals[i]; });
      });
    });
  }
}

/// Fills the table with zeros from `end` to the end of a vector, which it returns.
int pad(Table& table, int end) {
  if (end % kWordLanes == 0) return end;
  for (auto& row : table) std::memset(&row[end], 0, kCellArea * sizeof(int16_t));
  return end + kCellArea;
}

/// For each orientation and offset, the row of the table: the inverse of kOrientedTaps, and then the error.
constexpr auto kTableRows = [] {
  std::array<std::array<uint8_t, kTaps + 1>, kOrientations> rows{};
  for (int orientation = 0; orientation < kOrientations; ++orientation) {
    for (uint8_t tap = 0; tap < kTaps; ++tap) rows[orientation][wiener::kOrientedTaps[orientation][tap]] = tap;
    rows[orientation][kTaps] = kTaps;
  }
  return rows;
}();

/// Where a cell goes in the table.
struct Place {
  int column;
  const uint8_t* rows;
};

constexpr int kCellsAtOnce = kUpTo16Lanes / kCellSize;

/// Writes cells that are side by side to their places.
template <class Pixel>
void tabulate_cells(const Input<Pixel>& input, int x, int y, PlaneView<const Pixel> source,
                    const std::array<Place, kCellsAtOnce>& places, Table& table) {
  const auto lines = array_of<kCellSize>([&](int i) { return Features<kUpTo16Lanes, Pixel>(input, x, y + i); });
  const auto put = [&](int tap, auto line) {
    const auto upper = transpose<1>(std::array{as<int64_t>(line(0)), as<int64_t>(line(1))});
    const auto lower = transpose<1>(std::array{as<int64_t>(line(2)), as<int64_t>(line(3))});
    unroll<kCellsAtOnce>([&]<int Cell>(Constant<Cell>) {
      int16_t* cell = &table[places[Cell].rows[tap]][places[Cell].column];
      if constexpr (sizeof(upper[0]) == 16) {
        store(cell, upper[Cell]);
        store(cell + kCellArea / 2, lower[Cell]);
      } else {
        store(cell, shuffle(upper[Cell % 2], lower[Cell % 2], [](int i) { return i / 2 * 4 + Cell / 2 * 2 + i % 2; }));
      }
    });
  };
  unroll<kTaps>([&](int tap) { put(tap, [&](int i) { return lines[i].of_luma(tap); }); });
  put(kTaps, [&](int i) { return read_row<kUpTo16Lanes>(&source(x, y + i)) - lines[i].centre(); });
}

template <class Pixel>
[[gnu::flatten]] void correlate_luma(const Input<Pixel>& input, const CellLabels& labels, PlaneView<const Pixel> source,
                                     Correlations* classes) {
  assert(accepts::wiener_luma(input));
  const Size cells{input.size.width / kCellSize, input.size.height / kCellSize};
  const auto label_at = [&](int column, int row) {
    return column < cells.width ? labels[row * kCellsAcross + column] : wiener::kIgnoredCell;
  };
  std::array<int, wiener::kIgnoredCell / kOrientations + 1> counts{};
  for (int row = 0; row < cells.height; ++row) {
    for (int column = 0; column < cells.width; ++column) ++counts[label_at(column, row) / kOrientations];
  }
  std::array<int, kClasses + 1> begins{};
  for (int i = 0; i < kClasses; ++i) {
    begins[i + 1] = begins[i] + (counts[i] * kCellArea + kWordLanes - 1) / kWordLanes * kWordLanes;
  }

  Table table;
  std::array<int, kClasses + 1> ends = begins;
  for (int row = 0; row < cells.height; ++row) {
    for (int column = 0; column < cells.width; column += kCellsAtOnce) {
      bool wanted = false;
      const auto places = array_of<kCellsAtOnce>([&](int i) {
        const int label = label_at(column + i, row);
        if (label == wiener::kIgnoredCell) return Place{begins[kClasses], kTableRows[0].data()};
        wanted = true;
        int& end = ends[label / kOrientations];
        return Place{std::exchange(end, end + kCellArea), kTableRows[label % kOrientations].data()};
      });
      if (wanted) tabulate_cells(input, column * kCellSize, row * kCellSize, source, places, table);
    }
  }
  for (int i = 0; i < kClasses; ++i) add_correlations(table, begins[i], pad(table, ends[i]), classes[i]);
}

template <class Pixel>
[[gnu::flatten]] void correlate_chroma(const Input<Pixel>& input, PlaneView<const Pixel> source,
                                       Correlations& correlations) {
  assert(accepts::wiener_chroma(input));
  Table table;
  int end = 0;
  for_each_chroma_run(input, [&, width = input.size.width]<class V>(int x, int y, V centre, auto feature) {
    const V inside = vector_of<V>([](int i) { return i; }) < splat<V>(width - x);
    unroll<kTaps>([&](int tap) { store(&table[tap][end], feature(tap) & inside); });
    store(&table[kTaps][end], read_row<kLanesOf<V>>(&source(x, y)) - centre);
    end += kLanesOf<V>;
    if (end == kBatch) add_correlations(table, 0, std::exchange(end, 0), correlations);
  });
  add_correlations(table, 0, pad(table, end), correlations);
}

}  // namespace

template <class Pixel>
void install_wiener_correlate(wiener::Kernels<Pixel>& kernels) {
  kernels.correlate_luma = correlate_luma<Pixel>;
  kernels.correlate_chroma = correlate_chroma<Pixel>;
}

template void install_wiener_correlate(wiener::Kernels<uint8_t>&);
template void install_wiener_correlate(wiener::Kernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
