#include "common/filter/neural_filter.h"

#include <cstring>
#include <utility>

namespace zoe {
namespace {

constexpr int kSitesAcross = kSuperblockSize / 2;
constexpr int kBothMargins = 2 * NeuralNetwork::kMaxMargin;
constexpr int kMostSites =
    (NeuralFilter<uint8_t>::kMaxSuperblocks * kSitesAcross + kBothMargins) * (kSitesAcross + kBothMargins);
/// With room for what kernels do past the end. An odd number of cache lines keeps the maps from evicting each other.
constexpr int kMapStride = round_up(kMostSites, neural::kRun) + 3 * neural::kRun / 2;

constexpr int kMapsInSheet = neural::kMaxChannels / 2;
constexpr int kFirstFactorMap = 2 * kMapsInSheet;
constexpr size_t kWorkspaceBytes = sizeof(int16_t) * (kFirstFactorMap + 2) * kMapStride;

Size sites_in(const BlockRect& rect) { return {round_up(rect.width / 2, 8), rect.height / 2}; }

}  // namespace

template <class Pixel>
neural::Sheet NeuralFilter<Pixel>::sheet(int first_map) {
  if (memory_.as<int16_t>() == nullptr) {
    memory_ = AlignedBuffer(kWorkspaceBytes);
    std::memset(memory_.as<int16_t>(), 0, kWorkspaceBytes);
  }
  return neural::Sheet{memory_.as<int16_t>(), sheet_width_, kMapStride}.from_map(first_map);
}

template <class Pixel>
neural::Sheet NeuralFilter<Pixel>::describe(const NeuralInput<Pixel>& input, const BlockRect& area, int margin) {
  const Size sites = sites_in(area);
  sheet_width_ = sites.width + 2 * margin;
  input.describe({area.x / 2 - margin, area.y / 2 - margin, sheet_width_, sites.height + 2 * margin}, sheet(0),
                 sheet(kFirstFactorMap));
  return sheet(0);
}

// A layer runs along all rows as if they were one. What it makes of the ends of two rows is never used.
template <class Pixel>
void NeuralFilter<Pixel>::infer(const Frame& frame, const NeuralInput<Pixel>& input, int row, int first, int end) {
  const NeuralNetwork& network = NeuralNetwork::of(frame.header().network);
  const int margin = network.margin();
  area_ = frame.tree().clip(
      {first * kSuperblockSize, row * kSuperblockSize, (end - first) * kSuperblockSize, kSuperblockSize});
  neural::Sheet from = describe(input, area_, margin);
  neural::Sheet to = sheet(kMapsInSheet);
  int rows = area_.height / 2 + 2 * margin;
  for (const neural::Layer& layer : network.layers()) {
    const auto kernel = &layer == &network.layers().back() ? kernels_.last_layer : kernels_.hidden_layer;
    kernel(layer, from, divide_up(--rows * sheet_width_, neural::kRun), to);
    std::swap(from, to);
  }
  sums_ = from;
  scales_ = sheet(kFirstFactorMap).map(1).at(margin, margin);
}

template <class Pixel>
void NeuralFilter<Pixel>::correct(const NeuralInput<Pixel>& input, const BlockRect& superblock, int plane, int strength,
                                  PlaneView<Pixel> output) const {
  constexpr std::array<int, kMaxPlanes> kFirstMaps{0, 4, 5};
  const int left = (superblock.x - area_.x) / 2;
  neural::Sheet sums = sums_.from_map(kFirstMaps[plane]);
  sums.words += left;
  const Picture& deblocked = input.deblocked();
  (plane == 0 ? kernels_.correct_luma : kernels_.correct_chroma)(
      deblocked.plane<Pixel>(plane).at(plane_rect(superblock, deblocked.geometry(), plane)),
      {sums, scales_.at(left, 0), sites_in(superblock), strength}, output);
}

template <class Pixel>
void NeuralFilter<Pixel>::filter_row(Frame& frame, const NeuralInput<Pixel>& input, int row) {
  const BlockTree& tree = frame.tree();
  const auto asks = [&](int column) {
    return column < tree.columns() && frame.superblock(column, row).neural_choices != NeuralChoices{};
  };
  int inferred_end = 0;
  for (int column = 0; column < tree.columns(); ++column) {
    if (!asks(column)) continue;
    if (column >= inferred_end) {
      for (inferred_end = column; inferred_end < column + kMaxSuperblocks && asks(inferred_end);) ++inferred_end;
      infer(frame, input, row, column, inferred_end);
    }
    const BlockRect rect = tree.clip(tree.superblock(column, row).rect);
    for (int plane = 0; plane < frame.geometry().planes(); ++plane) {
      const int strength = kNeuralStrengths[frame.superblock(column, row).neural_choices[std::min(plane, 1)]];
      if (strength == 0) continue;
      correct(input, rect, plane, strength,
              frame.picture().template plane<Pixel>(plane).at(plane_rect(rect, frame.geometry(), plane)));
    }
  }
}

template class NeuralFilter<uint8_t>;
template class NeuralFilter<uint16_t>;

}  // namespace zoe
