#include "common/filter/wiener_filter.h"

#include <utility>

namespace zoe {

template <class Pixel>
WienerFilterer<Pixel>::WienerFilterer(const Kernels<Pixel>& kernels, const WienerFilters& filters)
    : kernels_(kernels.wiener) {
  const WienerFilter& luma = filters.planes[0];
  for (int label = 0; label < static_cast<int>(luma_.size()); ++label) {
    const FilterWeights& weights = luma.weights[luma.weights_of_class[label / wiener::kOrientations]];
    for (int tap = 0; tap < wiener::kTaps; ++tap)
      luma_[label][wiener::kOrientedTaps[label % wiener::kOrientations][tap]] = weights[tap];
  }
  for (int plane = 0; plane < kMaxPlanes; ++plane) {
    limits_[plane] = filters.planes[plane].limit();
    if (plane > 0) std::copy_n(filters.planes[plane].weights[0].begin(), wiener::kTaps, chroma_[plane - 1].begin());
  }
}

template <class Pixel>
void WienerFilterer<Pixel>::filter(const WienerStripe<Pixel>& stripe, const BlockRect& rect, int plane,
                                   PlaneView<Pixel> output) const {
  const wiener::Input<Pixel> input = stripe.input(rect, plane, limits_[plane]);
  if (plane > 0) {
    kernels_.filter_chroma(input, chroma_[plane - 1], output);
    return;
  }
  wiener::CellLabels labels{};
  kernels_.classify(input, labels);
  kernels_.filter_luma(input, labels, luma_.data(), output);
}

template <class Pixel>
void WienerFilterer<Pixel>::filter_row(Frame& frame, const Seams<Pixel>& seams, int row,
                                       WienerStripe<Pixel>& stripe) const {
  std::array<bool, kMaxPlanes> loaded{};
  const auto load = [&](int plane) {
    if (!std::exchange(loaded[plane], true)) stripe.load(frame, seams, row, plane);
  };
  for (int column = 0; column < frame.tree().columns(); ++column) {
    const BlockRect rect = frame.tree().clip(frame.tree().superblock(column, row).rect);
    for (int plane = 0; plane < frame.geometry().planes(); ++plane) {
      if (!frame.superblock(column, row).filtered[plane]) continue;
      load(0);
      load(plane);
      filter(stripe, rect, plane,
             frame.picture().template plane<Pixel>(plane).at(plane_rect(rect, frame.geometry(), plane)));
    }
  }
}

template class WienerFilterer<uint8_t>;
template class WienerFilterer<uint16_t>;

}  // namespace zoe
