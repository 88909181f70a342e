#include "common/bit_depth.h"

namespace zoe {
namespace {

template <class From, class To, class Conversion>
void convert_samples(const Picture& from, Picture& to, Conversion convert) {
  const Geometry& geometry = from.geometry();
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    const int width = coded_size(geometry).width >> geometry.shift_x(plane);
    for (int y = 0; y < coded_size(geometry).height >> geometry.shift_y(plane); ++y) {
      const From* row = from.plane<From>(plane).row(y);
      std::transform(row, row + width, to.plane<To>(plane).row(y), convert);
    }
  }
}

}  // namespace

void widen_picture(const Picture& narrow, Picture& wide) {
  convert_samples<uint8_t, uint16_t>(narrow, wide, [](uint8_t sample) { return static_cast<uint16_t>(sample << 2); });
  wide.extend_borders();
}

std::shared_ptr<const Picture> OutputRounder::round(std::shared_ptr<const Picture> coded) {
  if (coded->geometry() == geometry_) return coded;
  std::shared_ptr<Picture> output = pool_.acquire();
  // A quarter of all samples lie halfway, so those go to the even side, or pictures would come out brighter.
  convert_samples<uint16_t, uint8_t>(*coded, *output, [](uint16_t sample) {
    const auto rounded = static_cast<int16_t>(sample + 1 + (sample >> 2 & 1));
    return static_cast<uint8_t>(std::min<int16_t>(rounded, 1023) >> 2);
  });
  return output;
}

}  // namespace zoe
