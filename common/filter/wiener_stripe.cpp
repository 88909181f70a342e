#include "common/filter/wiener_stripe.h"

namespace zoe {

using wiener::kReach;

template <class Pixel>
Seams<Pixel>::Seams(const Frame& frame) : frame_(frame), lines_(offset(0, frame.tree().rows(), 0) * sizeof(Pixel)) {}

template <class Pixel>
size_t Seams<Pixel>::offset(int plane, int row, int line) const {
  return static_cast<size_t>((row * kMaxPlanes + plane) * 2 * kReach + line + kReach) * frame_.tree().size().width;
}

template <class Pixel>
void Seams<Pixel>::save(int row) {
  if (row == 0) return;
  for (int plane = 0; plane < frame_.geometry().planes(); ++plane) {
    const BlockRect rect =
        plane_rect({0, row * kSuperblockSize, frame_.tree().size().width, 0}, frame_.geometry(), plane);
    for (int line = -kReach; line < kReach; ++line) {
      std::copy_n(frame_.picture().template plane<Pixel>(plane).row(rect.y + line), rect.width,
                  lines_.as<Pixel>() + offset(plane, row, line));
    }
  }
}

template <class Pixel>
WienerStripe<Pixel>::WienerStripe(const Geometry& geometry)
    : geometry_(geometry),
      stride_(round_up(geometry.width, kSuperblockSize) + 2 * kMargin),
      samples_(static_cast<size_t>(kMaxPlanes * kLines + 1) * stride_ * sizeof(Pixel)) {}

template <class Pixel>
void WienerStripe<Pixel>::load(const Frame& frame, const Seams<Pixel>& seams, int row, int plane) {
  const BlockTree& tree = frame.tree();
  const BlockRect rect =
      plane_rect(tree.clip({0, row * kSuperblockSize, tree.size().width, kSuperblockSize}), geometry_, plane);
  const PlaneView<const Pixel> samples = frame.picture().template plane<Pixel>(plane).at(rect);
  for (int y = -kReach; y < rect.height + kReach; ++y) {
    const Pixel* from = samples.row(std::clamp(y, 0, rect.height - 1));
    if (y < 0 && row > 0) from = seams.line(plane, row, y);
    if (y >= rect.height && row + 1 < tree.rows()) from = seams.line(plane, row + 1, y - rect.height);
    Pixel* to = view(plane).row(y);
    std::copy_n(from, rect.width, to);
    std::fill_n(to - kReach, kReach, from[0]);
    std::fill_n(to + rect.width, kReach, from[rect.width - 1]);
  }
}

template <class Pixel>
wiener::Input<Pixel> WienerStripe<Pixel>::input(const BlockRect& luma_rect, int plane, int limit) const {
  const BlockRect rect = plane_rect(luma_rect, geometry_, plane);
  return {view(plane).at(rect.x, 0),  rect.size(),
          limit << kExtraBits<Pixel>, view(0).at(luma_rect.x, 0),
          geometry_.shift_x(plane),   geometry_.shift_y(plane)};
}

template class Seams<uint8_t>;
template class Seams<uint16_t>;
template class WienerStripe<uint8_t>;
template class WienerStripe<uint16_t>;

}  // namespace zoe
