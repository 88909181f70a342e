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

  /// Makes sure that it is as full as it is now after `seconds`. Towards that time, more and more of it is set aside,
  /// and counts for neither its size nor its fullness.
  void restore_within(double seconds) {
    to_set_aside_ = fullness_;
    seconds_to_restore_ = seconds;
    set_aside_what_is_due();
  }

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
    seconds_to_restore_ -= seconds;
    if (to_set_aside_ > 0) set_aside_what_is_due();
    return taken;
  }

 private:
  static constexpr double kUnlimited = 1e30;
  static constexpr double kFirstFullness = 0.9;
  static constexpr double kEndMarkerBits = 128;
  static constexpr double kTimeRounding = 0.001;
  /// Of what flows in. The rest keeps the last frames alive.
  static constexpr double kShareSetAside = 0.75;

  void set_aside_what_is_due() {
    const double can_wait = kShareSetAside * bits_per_second_ * std::max(seconds_to_restore_, 0.0);
    const double due = std::clamp(to_set_aside_ - can_wait, 0.0, fullness_);
    to_set_aside_ -= due;
    size_ -= due;
    fullness_ -= due;
  }

  /// Kept out of the size and the fullness: the end marker may join any packet, and containers round times.
  double margin_ = 0;
  double size_ = kUnlimited;
  double bits_per_second_ = kUnlimited;
  double fullness_ = kUnlimited;
  double to_set_aside_ = 0;
  double seconds_to_restore_ = 0;
};

}  // namespace zoe
