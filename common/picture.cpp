#include "common/picture.h"

#include <algorithm>
#include <cstring>

#include "common/arena.h"

namespace zoe {

Picture::Picture(const Geometry& geometry, const std::shared_ptr<Arena>& arena) : geometry_(geometry) {
  check_geometry(geometry);
  constexpr int kAlignment = AlignedBuffer::kAlignment;
  const Size coded = coded_size(geometry);
  const int sample_bytes = geometry.bytes_per_sample();
  std::array<size_t, kMaxPlanes> origins{};
  size_in_bytes_ = kAlignment;  // Vector kernels may read a little before and after the planes.
  for (int index = 0; index < geometry.planes(); ++index) {
    const int border_bytes = (kBorder >> geometry.shift_x(index)) * sample_bytes;
    const int border_rows = kBorder >> geometry.shift_y(index);
    const size_t stride =
        round_up((coded.width >> geometry.shift_x(index)) * sample_bytes + 2 * border_bytes, kAlignment);
    planes_[index].stride = static_cast<ptrdiff_t>(stride);
    origins[index] = size_in_bytes_ + stride * border_rows + round_up(border_bytes, kAlignment);
    size_in_bytes_ += stride * ((coded.height >> geometry.shift_y(index)) + 2 * border_rows + 1);
  }
  size_in_bytes_ += kAlignment;
  if (arena) {
    memory_ = arena->allocate(size_in_bytes_);
  } else {
    const auto buffer = std::make_shared<AlignedBuffer>(size_in_bytes_);
    memory_ = {buffer, buffer->as<uint8_t>()};
  }
  for (int index = 0; index < geometry.planes(); ++index) planes_[index].data = memory_.get() + origins[index];
}

template <class Pixel>
void Picture::extend_plane(int index, int first_row, int end_row) {
  const PlaneView<Pixel> view = plane<Pixel>(index);
  const int shift_x = geometry_.shift_x(index);
  const int shift_y = geometry_.shift_y(index);
  const int width = geometry_.plane_width(index);
  const int height = geometry_.plane_height(index);
  const int left = -(kBorder >> shift_x);
  const int right = (coded_size(geometry_).width + kBorder) >> shift_x;
  const int bottom = (coded_size(geometry_).height + kBorder) >> shift_y;
  const int first = first_row >> shift_y;
  const int end = std::min((end_row + shift_y) >> shift_y, height);
  for (int y = first; y < end; ++y) {
    Pixel* row = view.row(y);
    std::fill(row + left, row, row[0]);
    std::fill(row + width, row + right, row[width - 1]);
  }
  const auto repeat_row = [&](int source, int from, int to) {
    for (int y = from; y < to; ++y) std::copy(view.row(source) + left, view.row(source) + right, view.row(y) + left);
  };
  if (first == 0) repeat_row(0, -(kBorder >> shift_y), 0);
  if (end == height) repeat_row(height - 1, height, bottom);
}

void Picture::extend_borders(int first_row, int end_row) {
  for (int index = 0; index < geometry_.planes(); ++index) {
    with_pixel_type(geometry_, [&]<class Pixel>(Pixel) { extend_plane<Pixel>(index, first_row, end_row); });
  }
}

void Picture::copy_from(const Picture& other) {
  const Size coded = coded_size(geometry_);
  for (int index = 0; index < geometry_.planes(); ++index) {
    const int row_bytes = (coded.width >> geometry_.shift_x(index)) * geometry_.bytes_per_sample();
    for (int y = 0; y < coded.height >> geometry_.shift_y(index); ++y) {
      std::memcpy(planes_[index].row(y), other.planes_[index].row(y), row_bytes);
    }
  }
}

void Picture::fill_grey() {
  with_pixel_type(geometry_, [&]<class Pixel>(Pixel) {
    std::fill_n(reinterpret_cast<Pixel*>(memory_.get()), size_in_bytes_ / sizeof(Pixel),
                static_cast<Pixel>(1 << (geometry_.bit_depth - 1)));
  });
}

}  // namespace zoe
