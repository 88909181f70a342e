#pragma once

#include <vector>

#include "common/dsp/analysis.h"
#include "common/picture.h"

namespace zoe {

/// The sum of the 8x8 luma samples at each position of a reference, for successive elimination: the SAD of two blocks
/// is at least the sum of the differences between the sums of their quarters.
class QuarterSums {
 public:
  /// Covers all that the search blocks in the luma rows [top, bottom) reach within `range`.
  QuarterSums(const Picture& reference, int top, int bottom, int range);

  PlaneView<const uint16_t> at(int x, int y) const {
    return PlaneView<const uint16_t>{sums_.data(), stride_}.at(x + kSearchBlockSize, y - top_);
  }

 private:
  template <class Pixel>
  void fill(PlaneView<const Pixel> corner, Size size);

  int top_;
  int stride_;
  std::vector<uint16_t> sums_;
};

}  // namespace zoe
