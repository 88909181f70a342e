#include "common/refresh.h"

#include <algorithm>

#include "common/dsp/pixel.h"
#include "common/picture.h"

namespace zoe {
namespace {

/// `rows` whole rows of superblocks are clean, and `columns` superblocks of the next.
template <class Pixel>
void mask_plane(const Picture& reference, int plane, int rows, int columns, Picture& masked) {
  const Geometry& geometry = reference.geometry();
  const PlaneView<const Pixel> from = reference.plane<Pixel>(plane);
  const PlaneView<Pixel> to = masked.plane<Pixel>(plane);
  const int width = geometry.plane_width(plane);
  const int side = kSuperblockSize >> geometry.shift_y(plane);
  const int step = columns * kSuperblockSize >> geometry.shift_x(plane);
  for (int y = 0; y < geometry.plane_height(plane); ++y) {
    std::copy_n(from.row(std::min(y, (rows + 1) * side - 1)), step, to.row(y));
    if (rows > 0) {
      std::copy_n(from.row(std::min(y, rows * side - 1)) + step, width - step, to.row(y) + step);
    } else {
      std::fill_n(to.row(y) + step, width - step, to(step - 1, y));
    }
  }
}

}  // namespace

Refresh::Refresh(const SequenceHeader& sequence, const FrameHeader& header)
    : columns_(superblock_grid(sequence).width),
      rows_(superblock_grid(sequence).height),
      period_(sequence.refresh_period),
      phase_(header.refresh_phase),
      clean_(clean_count(0)),
      clean_before_(clean_count(-1)) {}

bool Refresh::shares_cycle(int distance) const {
  return !phase_ || (distance >= -*phase_ && distance < period_ - *phase_);
}

int Refresh::clean_count(int distance) const {
  if (!phase_ || !shares_cycle(distance)) return 0;
  // The sweep ends early, so that all the references that the next cycle starts with are clean throughout.
  const int64_t sweep = std::max(period_ - (kMaxPastReferences - 1), 1);
  const int64_t frames = std::min(int64_t{*phase_} + distance + 1, sweep);
  return static_cast<int>((frames * columns_ * rows_ + sweep - 1) / sweep);
}

bool Refresh::is_new_at(int x, int y) const {
  const int superblock = y / kSuperblockSize * columns_ + x / kSuperblockSize;
  return superblock >= clean_before_ && superblock < clean_;
}

bool Refresh::is_on_front(int column, int row) const {
  return is_clean(column, row) && !is_clean(std::min(column + 1, columns_ - 1), std::min(row + 1, rows_ - 1));
}

void Refresh::mask(const Picture& reference, int distance, Picture& masked) const {
  const int clean = clean_count(distance);
  if (clean == 0) {
    masked.fill_grey();
    return;
  }
  for (int plane = 0; plane < reference.geometry().planes(); ++plane) {
    with_pixel_type(reference.geometry(), [&]<class Pixel>(Pixel) {
      mask_plane<Pixel>(reference, plane, clean / columns_, clean % columns_, masked);
    });
  }
  masked.extend_borders();
}

}  // namespace zoe
