#pragma once

#include <algorithm>

namespace zoe {

/// A decoder's buffer, known elsewhere as the VBV or the leaky bucket. It loses each packet at once, and fills at a
/// steady rate in between. Amounts are in bits.
class Buffer {
 public:
  /// No limit.
  Buffer() = default;
  Buffer(double size, double bits_per_second)
      : margin_(std::min(kEndMarkerBits + kTimeRounding * bits_per_second, size / 8)),
        size_(size - margin_),
        bits_per_second_(bits_per_second),
        fullness_(kFirstFullness * size - margin_) {}

  bool is_limited() const { return size_ < kUnlimited; }
  double size() const { return size_; }
  double bits_per_second() const { return bits_per_second_; }
  double fullness() const { return fullness_; }
  bool is_overrun_by(double bits) const { return bits > fullness_ + margin_; }
  bool is_full() const { return fullness_ >= size_; }

  /// Takes out as much of a packet as there is, which it returns, and waits for the next one.
  double take(double bits, double seconds) {
    const double taken = std::min(bits, fullness_);
    if (is_limited()) fullness_ = std::min(fullness_ - taken + bits_per_second_ * seconds, size_);
    return taken;
  }

 private:
  static constexpr double kUnlimited = 1e30;
  static constexpr double kFirstFullness = 0.9;
  static constexpr double kEndMarkerBits = 128;
  static constexpr double kTimeRounding = 0.001;

  /// Kept out of the size and the fullness: the end marker may join any packet, and containers round times.
  double margin_ = 0;
  double size_ = kUnlimited;
  double bits_per_second_ = kUnlimited;
  double fullness_ = kUnlimited;
};

}  // namespace zoe
