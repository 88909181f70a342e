#include "gstreamer/pictures.h"

#include <algorithm>

namespace gstzoe {
namespace {

bool is_deep_grey(const zoe_format& format) { return format.chroma == ZOE_CHROMA_GREY && format.bit_depth > 8; }

std::span<uint16_t> deep_samples(std::span<uint8_t> row) {
  return {reinterpret_cast<uint16_t*>(row.data()), row.size() / 2};
}

}  // namespace

void copy_picture(const zoe_frame& frame, const MappedPicture& target) {
  for (int plane = 0; plane < target.planes(); ++plane) {
    for (int y = 0; y < target.rows(plane); ++y) {
      const std::span<uint8_t> row = target.row(plane, y);
      const auto* source = static_cast<const uint8_t*>(frame.picture.planes[plane]) + y * frame.picture.strides[plane];
      std::copy_n(source, row.size(), row.begin());
      if (!is_deep_grey(frame.format)) continue;
      for (uint16_t& sample : deep_samples(row)) sample = sample << 6 | sample >> 4;  // White stays white.
    }
  }
}

zoe_picture view_picture(const MappedPicture& source, const zoe_format& format, std::vector<uint16_t>& scratch) {
  if (is_deep_grey(format)) {
    scratch.clear();
    for (int y = 0; y < source.rows(0); ++y) {
      for (const uint16_t sample : deep_samples(source.row(0, y))) scratch.push_back(sample >> 6);
    }
    return {{scratch.data()}, {2 * format.width}};
  }
  zoe_picture picture{};
  for (int plane = 0; plane < source.planes(); ++plane) {
    picture.planes[plane] = source.row(plane, 0).data();
    picture.strides[plane] = source.stride(plane);
  }
  return picture;
}

}  // namespace gstzoe
