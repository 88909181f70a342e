#include "encoder/search/quarter_sums.h"

#include "common/dsp/pixel.h"

namespace zoe {

// A search goes no further than where its block is wholly outside the picture.
QuarterSums::QuarterSums(const Picture& reference, int top, int bottom, int range)
    : top_(std::max(top - range, -kSearchBlockSize)),
      stride_(reference.geometry().width + 2 * kSearchBlockSize + kEliminationRun) {
  const Geometry& geometry = reference.geometry();
  const int last_row = std::min(bottom + range, geometry.height + kSearchBlockSize) - kQuarterSize;
  const Size size{geometry.width + kSearchBlockSize + kQuarterSize + 1, last_row + 1 - top_};
  sums_.resize(static_cast<size_t>(stride_) * size.height);
  with_pixel_type(geometry,
                  [&]<class Pixel>(Pixel) { fill(reference.plane<Pixel>(0).at(-kSearchBlockSize, top_), size); });
}

template <class Pixel>
void QuarterSums::fill(PlaneView<const Pixel> corner, Size size) {
  const int column_count = size.width + kQuarterSize - 1;
  std::vector<uint16_t> columns(column_count);
  for (int y = 1 - kQuarterSize; y < size.height; ++y) {
    const Pixel* entering = corner.row(y + kQuarterSize - 1);
    for (int x = 0; x < column_count; ++x) columns[x] += entering[x];
    if (y < 0) continue;
    uint16_t* sums = &sums_[static_cast<size_t>(y) * stride_];
    for (int x = 0; x < size.width; ++x) {
      const uint16_t* from = &columns[x];
      sums[x] = from[0] + from[1] + from[2] + from[3] + from[4] + from[5] + from[6] + from[7];
    }
    const Pixel* leaving = corner.row(y);
    for (int x = 0; x < column_count; ++x) columns[x] -= leaving[x];
  }
}

}  // namespace zoe
