#pragma once

#include <cstddef>
#include <type_traits>

namespace zoe {

struct Size {
  int width = 0;
  int height = 0;

  constexpr int area() const { return width * height; }
  bool operator==(const Size&) const = default;
};

struct BlockRect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  constexpr Size size() const { return {width, height}; }
  constexpr int area() const { return width * height; }
  constexpr int right() const { return x + width; }
  constexpr int bottom() const { return y + height; }
  bool operator==(const BlockRect&) const = default;
};

/// Rows of samples that someone else owns. Small enough to pass in registers.
template <class Sample>
struct PlaneView {
  Sample* data = nullptr;
  ptrdiff_t stride = 0;  ///< In samples.

  Sample* row(int y) const { return data + y * stride; }
  Sample& operator()(int x, int y) const { return data[y * stride + x]; }
  PlaneView at(int x, int y) const { return {row(y) + x, stride}; }
  PlaneView at(const BlockRect& rect) const { return at(rect.x, rect.y); }

  // NOLINTNEXTLINE(google-explicit-constructor): adding const is as harmless as it is for a pointer.
  operator PlaneView<const Sample>() const
    requires(!std::is_const_v<Sample>)
  {
    return {data, stride};
  }
};

}  // namespace zoe
