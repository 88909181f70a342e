#include "api/picture_input.h"

#include <cstdlib>
#include <cstring>
#include <span>

#include "api/guard.h"

namespace zoe::api {
namespace {

void copy_plane(const zoe_picture& from, Picture& to, int plane) {
  const Geometry& geometry = to.geometry();
  const int width = geometry.plane_width(plane);
  const int row_bytes = width * geometry.bytes_per_sample();
  require(from.planes[plane] != nullptr, "a plane of the picture is null");
  require(std::abs(from.strides[plane]) >= row_bytes, "a stride is shorter than a row; give strides in bytes");
  const PlaneView<const uint8_t> source{static_cast<const uint8_t*>(from.planes[plane]), from.strides[plane]};
  uint16_t used_bits = 0;
  for (int y = 0; y < geometry.plane_height(plane); ++y) {
    std::memcpy(to.bytes(plane).row(y), source.row(y), row_bytes);
    if (geometry.bit_depth == 8) continue;
    for (const uint16_t sample : std::span(to.plane<uint16_t>(plane).row(y), width)) used_bits |= sample;
  }
  require(used_bits <= geometry.max_sample(), "a sample is above 1023; 10-bit samples go in the low bits");
}

}  // namespace

void copy_picture(const zoe_picture& from, Picture& to) {
  for (int plane = 0; plane < to.geometry().planes(); ++plane) copy_plane(from, to, plane);
}

}  // namespace zoe::api
