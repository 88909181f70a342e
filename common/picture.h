#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "common/plane_view.h"
#include "common/video_format.h"

namespace zoe {

class Arena;

/// The smallest coding block. Pictures are coded as if their size were rounded up to a multiple of it.
inline constexpr int kMinBlockSize = 8;

constexpr int round_up(int value, int multiple) { return (value + multiple - 1) / multiple * multiple; }
constexpr int divide_up(int value, int divisor) { return (value + divisor - 1) / divisor; }

/// The luma size that is coded.
constexpr Size coded_size(const Geometry& geometry) {
  return {round_up(geometry.width, kMinBlockSize), round_up(geometry.height, kMinBlockSize)};
}

/// The samples of one frame. Each plane has a border around its coded size, and starts out uninitialised.
class Picture {
 public:
  /// In luma samples: room for a whole superblock and its filter taps outside the picture.
  static constexpr int kBorder = 80;

  explicit Picture(const Geometry& geometry, const std::shared_ptr<Arena>& arena = nullptr);
  Picture(const Picture&) = delete;
  Picture(Picture&&) = default;
  Picture& operator=(const Picture&) = delete;
  Picture& operator=(Picture&&) = default;
  ~Picture() = default;

  const Geometry& geometry() const { return geometry_; }

  /// `Pixel` is uint8_t for 8-bit pictures and uint16_t for deeper ones.
  template <class Pixel>
  PlaneView<Pixel> plane(int index) {
    return {reinterpret_cast<Pixel*>(planes_[index].data), planes_[index].stride / ptrdiff_t{sizeof(Pixel)}};
  }
  template <class Pixel>
  PlaneView<const Pixel> plane(int index) const {
    return {reinterpret_cast<const Pixel*>(planes_[index].data), planes_[index].stride / ptrdiff_t{sizeof(Pixel)}};
  }

  /// A plane as bytes, whatever the bit depth.
  PlaneView<uint8_t> bytes(int index) { return planes_[index]; }
  PlaneView<const uint8_t> bytes(int index) const { return planes_[index]; }

  /// Fills all that lies outside the visible picture with the nearest visible sample.
  void extend_borders() { extend_borders(0, geometry_.height); }
  /// The same beside the luma rows [first_row, end_row), and above or below them where they touch the edge.
  void extend_borders(int first_row, int end_row);

  /// Copies the coded area of a picture of the same geometry.
  void copy_from(const Picture& other);
  /// Sets every sample, borders included, to mid-grey.
  void fill_grey();

 private:
  template <class Pixel>
  void extend_plane(int index, int first_row, int end_row);

  Geometry geometry_;
  size_t size_in_bytes_ = 0;
  std::shared_ptr<uint8_t> memory_;
  std::array<PlaneView<uint8_t>, kMaxPlanes> planes_{};
};

/// Calls `function` with a value of the type that holds this geometry's samples.
template <class Function>
decltype(auto) with_pixel_type(const Geometry& geometry, Function&& function) {
  return geometry.bit_depth > 8 ? function(uint16_t{}) : function(uint8_t{});
}

}  // namespace zoe
