#pragma once

#include <array>

#include "calls.h"

/// Arrays cross in both directions by the buffer protocol, so the binding depends on no version of NumPy.
namespace binding {

inline int plane_count(const zoe_format& format) { return format.chroma == ZOE_CHROMA_GREY ? 1 : 3; }

inline py::ssize_t sample_bytes(const zoe_format& format) { return format.bit_depth > 8 ? 2 : 1; }

inline std::vector<py::ssize_t> plane_shape(const zoe_format& format, int plane) {
  const int shift_x = plane > 0 && format.chroma != ZOE_CHROMA_444 ? 1 : 0;
  const int shift_y = plane > 0 && format.chroma == ZOE_CHROMA_420 ? 1 : 0;
  return {(format.height + shift_y) >> shift_y, (format.width + shift_x) >> shift_x};
}

/// Python's arrays as a picture, for as long as this lives.
class BorrowedPicture {
 public:
  BorrowedPicture(const std::vector<py::buffer>& planes, const zoe_format& format) {
    require(std::ssize(planes) == plane_count(format));
    for (int plane = 0; plane < plane_count(format); ++plane) {
      const py::buffer_info& buffer = buffers_[plane] = planes[plane].request();
      require(buffer.shape == plane_shape(format, plane) && buffer.itemsize == sample_bytes(format));
      require(buffer.shape[1] == 1 || buffer.strides[1] == buffer.itemsize);
      picture_.planes[plane] = buffer.ptr;
      picture_.strides[plane] = buffer.shape[0] == 1 ? buffer.shape[1] * buffer.itemsize : buffer.strides[0];
    }
  }

  const zoe_picture* get() const { return &picture_; }

 private:
  static void require(bool fits) {
    if (!fits) raise_error(ZOE_ERROR_USAGE, "the picture's planes do not fit its format");
  }

  std::array<py::buffer_info, 3> buffers_;
  zoe_picture picture_{};
};

/// A read-only array in libzoe's memory, which it keeps alive.
struct View {
  std::shared_ptr<const void> owner;
  const void* data;
  std::string type;  ///< As in Python's struct module.
  py::ssize_t item_bytes;
  std::vector<py::ssize_t> shape;
  std::vector<py::ssize_t> strides;

  py::buffer_info buffer() const {
    return {const_cast<void*>(data), item_bytes, type, std::ssize(shape), shape, strides, true};
  }
};

}  // namespace binding
