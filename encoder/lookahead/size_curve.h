#pragma once

#include <algorithm>
#include <array>

namespace zoe {

/// Bits against the base quantiser. A whole curve is kept because no one slope fits: noise costs nothing until the step
/// nears it and then soars, sharp edges thin out slowly, and a black frame is the same at any quantiser.
class SizeCurve {
 public:
  /// From one knot to the next, the square of the quantiser's step doubles.
  static constexpr int kSpacing = 3;
  static constexpr int kFirstQp = -18;
  static constexpr int kLastQp = 84;
  static constexpr int kKnots = (kLastQp - kFirstQp) / kSpacing + 1;

  static constexpr int qp_of(int knot) { return kFirstQp + knot * kSpacing; }

  SizeCurve() = default;
  /// The same at every quantiser.
  explicit SizeCurve(double bits) { bits_.fill(bits); }

  double& operator[](int knot) { return bits_[knot]; }
  double operator[](int knot) const { return bits_[knot]; }

  double at(double qp) const {
    const double place = std::clamp((qp - kFirstQp) * (1.0 / kSpacing), 0.0, kKnots - 1.0);
    const int knot = std::min(static_cast<int>(place), kKnots - 2);
    return bits_[knot] + (bits_[knot + 1] - bits_[knot]) * (place - knot);
  }

  SizeCurve& operator+=(const SizeCurve& other) {
    for (int knot = 0; knot < kKnots; ++knot) bits_[knot] += other[knot];
    return *this;
  }
  friend SizeCurve operator+(SizeCurve a, const SizeCurve& b) { return a += b; }
  friend SizeCurve operator*(SizeCurve curve, double factor) {
    for (double& bits : curve.bits_) bits *= factor;
    return curve;
  }

 private:
  std::array<double, kKnots> bits_{};
};

}  // namespace zoe
