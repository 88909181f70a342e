#pragma once

#include <cstdint>
#include <type_traits>

#include "common/plane_view.h"

/// Structural similarity, over windows of two by two blocks.
namespace zoe::ssim {

inline constexpr int kBlock = 4;
inline constexpr int kWindowArea = 4 * kBlock * kBlock;

/// The sums that SSIM needs, and from which the squared error follows too.
template <class T>
struct Moments {
  T a{};
  T b{};
  T squares{};  ///< Of a² + b².
  T products{};
};

/// The moments of each block of a row of blocks.
using BlockRow = Moments<int32_t*>;

/// Holds the products of a window's moments without rounding.
template <class Pixel>
using Exact = std::conditional_t<sizeof(Pixel) == 1, int32_t, double>;

template <class Sum, class Pixel>
Moments<Sum> moments_of(PlaneView<const Pixel> a, PlaneView<const Pixel> b, const BlockRect& rect) {
  Moments<Sum> sums;
  for (int y = rect.y; y < rect.bottom(); ++y) {
    for (int x = rect.x; x < rect.right(); ++x) {
      sums.a += a(x, y);
      sums.b += b(x, y);
      sums.squares += a(x, y) * a(x, y) + b(x, y) * b(x, y);
      sums.products += a(x, y) * b(x, y);
    }
  }
  return sums;
}

/// The SSIM of a window of `count` samples. A sum is a `Number`, or a vector of them for several windows.
template <class Pixel, class Sum, class Number, class ToFloat>
auto score(const Moments<Sum>& sums, Number count, ToFloat to_float) {
  constexpr double kPeak = sizeof(Pixel) == 1 ? 255 : 1023;
  constexpr auto kC1 = static_cast<Number>(0.01 * 0.01 * kPeak * kPeak * 64);
  constexpr auto kC2 = static_cast<Number>(0.03 * 0.03 * kPeak * kPeak * 64 * 63);
  const Sum mean_squares = sums.a * sums.a + sums.b * sums.b;
  const Sum variances = sums.squares * count - mean_squares;
  const Sum covariance = sums.products * count - sums.a * sums.b;
  return to_float(2 * sums.a * sums.b + kC1) * to_float(2 * covariance + kC2) /
         (to_float(mean_squares + kC1) * to_float(variances + kC2));
}

template <class Pixel, class Number>
float score(const Moments<Number>& sums, Number count) {
  return score<Pixel>(sums, count, [](Number value) { return static_cast<float>(value); });
}

/// Neither of these reads or writes past the `count` blocks or windows, of which there is at least one.
template <class Pixel>
struct Kernels {
  void (*sum_blocks)(PlaneView<const Pixel> a, PlaneView<const Pixel> b, int count, BlockRow row);
  /// Window i has blocks i and i + 1 of both rows.
  void (*score_windows)(BlockRow upper, BlockRow lower, int count, float* scores);
};

}  // namespace zoe::ssim
