#pragma once

#include <string>

#include "lab/textbook/bit_stream.h"
#include "lab/textbook/coders/example.h"

// Arithmetic coding names a whole message by one number in [0, 1). Each symbol narrows the interval to its own share
// of it, so a symbol of probability p costs -log2(p) bits, with no rounding to whole bits. This file is the machinery;
// the shares come from a model: static_arithmetic.cpp, adaptive_arithmetic.cpp or binary_context.cpp.

namespace zoe::textbook {

/// A symbol's part [from, to) of [0, total). The total is at most 2^30.
struct Share {
  uint32_t from = 0;
  uint32_t to = 0;
  uint32_t total = 0;
};

/// The idea, in real numbers. Their precision runs out after a few dozen bits.
struct RealInterval {
  double low = 0;
  double width = 1;

  double high() const { return low + width; }
  void narrow(const Share& share) {
    low += width * share.from / share.total;
    width *= static_cast<double>(share.to - share.from) / share.total;
  }
};

/// The practice, in 32-bit integers. Whenever the interval fits into half of the range, that half is stretched to the
/// whole, so that precision never runs out.
class ScaledInterval {
 public:
  static constexpr int kBits = 32;
  static constexpr uint64_t kHalf = uint64_t{1} << (kBits - 1);
  static constexpr uint64_t kQuarter = kHalf / 2;

  /// The half that is stretched: the lower, the upper or the middle one.
  enum class Scaling : uint8_t { kNone, kE1, kE2, kE3 };

  void narrow(const Share& share);

  /// Applies one scaling, if any fits, and says which.
  Scaling scale();

  uint64_t low() const { return low_; }
  uint64_t width() const { return width_; }

 private:
  uint64_t low_ = 0;
  uint64_t width_ = 2 * kHalf;
};

class ArithmeticEncoder {
 public:
  explicit ArithmeticEncoder(BitWriter& out) : out_(out) {}

  /// The names of the scalings that follow are appended to `log`, if there is one.
  void put(const Share& share, std::string* log = nullptr);

  /// Writes two more bits, which pick a quarter of the range that lies inside the interval.
  void finish();

 private:
  void put_with_pending(bool bit);

  BitWriter& out_;
  ScaledInterval interval_;
  uint64_t pending_ = 0;  ///< E3 scalings, whose bits are the opposite of the next one that becomes known.
};

class ArithmeticDecoder {
 public:
  explicit ArithmeticDecoder(BitReader& in);

  /// A number within the next symbol's share. The model finds that share and passes it to take().
  uint32_t target(uint32_t total) const;
  void take(const Share& share);

  /// Leaves the reader just after the last bit that the encoder wrote.
  void finish() { in_.get(2); }

 private:
  BitReader& in_;
  ScaledInterval interval_;
  uint64_t offset_ = 0;  ///< Of the coded number from the interval's low end; always less than its width.
};

/// The intervals, scalings and bits for a text whose letters have these shares, one for each position.
Explanation interval_table(const Example& example, std::span<const Share> shares);

}  // namespace zoe::textbook
