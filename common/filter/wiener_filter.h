#pragma once

#include "common/filter/wiener_stripe.h"

namespace zoe {

/// A frame's adaptive loop filters, laid out for the kernels.
template <class Pixel>
class WienerFilterer {
 public:
  WienerFilterer(const Kernels<Pixel>& kernels, const WienerFilters& filters);

  /// `rect` is a superblock of the stripe, clipped to the picture.
  void filter(const WienerStripe<Pixel>& stripe, const BlockRect& rect, int plane, PlaneView<Pixel> output) const;

  /// Filters, in place, the superblocks of a row that ask for it.
  void filter_row(Frame& frame, const Seams<Pixel>& seams, int row, WienerStripe<Pixel>& stripe) const;

 private:
  const wiener::Kernels<Pixel>& kernels_;
  std::array<int, kMaxPlanes> limits_{};
  std::array<wiener::Weights, wiener::kClasses * wiener::kOrientations> luma_{};
  std::array<wiener::Weights, 2> chroma_{};
};

}  // namespace zoe
