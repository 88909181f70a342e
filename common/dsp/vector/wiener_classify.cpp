#include "common/dsp/vector/install.h"
#include "common/dsp/vector/wiener_features.h"

// The window around a cell is made of four patches of 4x4 samples, each of which it shares with three other cells.
namespace zoe::ZOE_LEVEL {
namespace {

using wiener::kCellsAcross;
using wiener::kCellSize;

using V = Words<kWordLanes>;
using Cells = Ints<kIntLanes>;

constexpr std::array<wiener::Offset, 4> kDirections{{{1, 0}, {0, 1}, {1, 1}, {1, -1}}};

/// For each patch along a row, its curvature in each direction, without a sign.
using PatchRow = std::array<std::array<int16_t, kDirections.size()>, kCellsAcross + kWordLanes / kCellSize>;

/// Adds neighbouring lanes of type `Lane`: those of `a` into the even lanes and those of `b` into the odd ones.
template <class Lane, class Pair>
V add_neighbours(V a, V b) {
  constexpr int kBits = 8 * sizeof(Lane);
  return as<int16_t>(
      alternate(as<Lane>(a + as<int16_t>(as<Pair>(a) >> kBits)), as<Lane>(b + as<int16_t>(as<Pair>(b) << kBits))));
}

/// The entries of a PatchRow that one vector covers.
template <class Pixel>
V measure_patches(PlaneView<const Pixel> patches) {
  std::array<V, kDirections.size()> sums{};
  unroll<kCellSize / 2>([&](int pair) {
    // The dark squares of two rows fill one vector.
    const auto squares = [&](int x, int y) {
      return alternate(read_row<kWordLanes>(&patches(x, 2 * pair + y)),
                       read_row<kWordLanes>(&patches(x, 2 * pair + y + 1)));
    };
    unroll<kDirections.size()>([&](int i) {
      const auto [x, y] = kDirections[i];
      sums[i] += distance(2 * squares(0, 0) - squares(x, y), squares(-x, -y));
    });
  });
  return add_neighbours<uint32_t, uint64_t>(add_neighbours<uint16_t, uint32_t>(sums[0], sums[1]),
                                            add_neighbours<uint16_t, uint32_t>(sums[2], sums[3]));
}

Cells label(Cells across, Cells down, Cells falling, Cells rising) {
  const Cells straight_low = min(across, down);
  const Cells straight_high = max(across, down);
  const Cells diagonal_low = min(falling, rising);
  const Cells diagonal_high = max(falling, rising);
  const Cells diagonal = diagonal_high * straight_low > straight_high * diagonal_low;
  const Cells high = diagonal ? diagonal_high : straight_high;
  const Cells low = diagonal ? diagonal_low : straight_low;
  const Cells direction = (high > 2 * low) & (1 - (2 * high > 9 * low) + (diagonal & 2));
  Cells activity{};
  unroll<wiener::kActivityBounds.size()>([&](int i) { activity -= across + down >= wiener::kActivityBounds[i]; });
  return (direction * 5 + activity) * wiener::kOrientations + ((across > down) & 1) + ((falling > rising) & 2);
}

/// Labels the cells from `first` on, between two rows of patches.
template <class Pixel>
Cells label_cells(const PatchRow& upper, const PatchRow& lower, int first) {
  const auto windows = [&](int cell) {
    const V sum = load<V>(&upper[cell]) + load<V>(&upper[cell + 1]) + load<V>(&lower[cell]) + load<V>(&lower[cell + 1]);
    return as<int32_t>(as<uint16_t>(sum) >> kExtraBits<Pixel>);
  };
  const Cells left = windows(first);
  const Cells right = windows(first + kIntLanes / 2);
  const Cells straight = shuffle(left, right, [](int i) { return 2 * i; });
  const Cells diagonal = shuffle(left, right, [](int i) { return 2 * i + 1; });
  return label(straight & 0xffff, straight >> 16, diagonal & 0xffff, diagonal >> 16);
}

/// The labels of a row of cells.
template <size_t Count>
Bytes<kCellsAcross> to_bytes(const std::array<Cells, Count>& labels) {
  if constexpr (Count == 1) {
    return convert<uint8_t>(labels[0]);
  } else if constexpr (Count == 2) {
    return to_pixels<uint8_t>(pack_in_order(labels[0], labels[1]));
  } else {
    return pack(pack(labels[0], labels[1]), pack(labels[2], labels[3]));
  }
}

template <class Pixel>
[[gnu::flatten]] void classify(const wiener::Input<Pixel>& input, wiener::CellLabels& labels) {
  assert(accepts::wiener_luma(input));
  const auto [width, height] = input.size;
  std::array<PatchRow, kCellsAcross + 1> patches;
  for (int y = 0; y <= height; y += kCellSize) {
    PatchRow& row = patches[y / kCellSize];
    if (width < kSuperblockSize) row = {};
    for (int x = 0; x <= width; x += kWordLanes)
      store(&row[x / kCellSize], measure_patches(input.samples.at(x - 2, y - 2)));
  }
  for (int row = 0; row < height / kCellSize; ++row) {
    const auto found = to_bytes(array_of<kCellsAcross / kIntLanes>(
        [&](int i) { return label_cells<Pixel>(patches[row], patches[row + 1], i * kIntLanes); }));
    const auto outside =
        vector_of<Bytes<kCellsAcross>>([](int i) { return i * kCellSize; }) >= static_cast<uint8_t>(width);
    uint8_t* output = &labels[row * kCellsAcross];
    store(output, outside ? load<Bytes<kCellsAcross>>(output) : found);
  }
}

}  // namespace

template <class Pixel>
void install_wiener_classify(wiener::Kernels<Pixel>& kernels) {
  kernels.classify = classify<Pixel>;
}

template void install_wiener_classify(wiener::Kernels<uint8_t>&);
template void install_wiener_classify(wiener::Kernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL
