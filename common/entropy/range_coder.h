#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "common/entropy/context_set.h"

/// A binary arithmetic coder. Its range is so wide that it is topped up only once in 32 bits.
namespace zoe {

inline constexpr int kRangeBits = 56;
inline constexpr int kRefillBits = 32;
inline constexpr uint64_t kMinRange = uint64_t{1} << (kRangeBits - kRefillBits);

class RangeWriter {
 public:
  static constexpr bool kReads = false;

  /// Appends to `bytes`.
  RangeWriter(ContextSet& contexts, std::vector<uint8_t>& bytes)
      : contexts_(contexts), bytes_(bytes), start_(bytes.size()) {}

  const Context& context(int number) const { return contexts_[number]; }

  bool flag(int context, bool value) { return flag(context, contexts_[context].probability(), value); }

  /// With another probability than that of the context, which adapts all the same.
  bool flag(int context, uint32_t probability, bool value) {
    const uint64_t split = (range_ >> kProbabilityBits) * probability;
    contexts_[context].update(value);
    low_ += value ? 0 : split;
    range_ = value ? split : range_ - split;
    if (range_ < kMinRange) flush();
    return value;
  }

  uint32_t bits(int count, uint32_t value) {
    value &= (1U << count) - 1;
    range_ >>= count;
    low_ += value * range_;
    if (range_ < kMinRange) flush();
    return value;
  }

  /// Writes as few bytes as will do, given that the reader sees zeros past the end.
  void finish();

 private:
  void flush();

  ContextSet& contexts_;
  std::vector<uint8_t>& bytes_;
  size_t start_;
  uint64_t low_ = 0;
  uint64_t range_ = uint64_t{1} << kRangeBits;
};

class RangeReader {
 public:
  static constexpr bool kReads = true;

  RangeReader(ContextSet& contexts, std::span<const uint8_t> bytes) : contexts_(contexts.data()), bytes_(bytes) {
    shift_in(kRangeBits);
  }

  const Context& context(int number) const { return contexts_[number]; }

  bool flag(int context, bool unknown) { return flag(context, contexts_[context].probability(), unknown); }

  [[gnu::always_inline]] bool flag(int context, uint32_t probability, bool /*unknown*/) {
    const uint64_t split = (range_ >> kProbabilityBits) * probability;
    const bool value = offset_ < split;
    contexts_[context].update(value);
    offset_ -= value ? 0 : split;
    range_ = value ? split : range_ - split;
    if (range_ < kMinRange) refill();
    return value;
  }

  uint32_t bits(int count, uint32_t /*unknown*/) {
    range_ >>= count;
    const uint64_t value =
        count == 1 ? uint64_t{offset_ >= range_} : std::min(offset_ / range_, (uint64_t{1} << count) - 1);
    offset_ -= value * range_;
    if (range_ < kMinRange) refill();
    return static_cast<uint32_t>(value);
  }

  /// The most that a writer needs for what has been read so far.
  size_t bytes_used() const { return position_ - (std::bit_width(range_) - 1) / 8; }

 private:
  void shift_in(int bits) {
    for (; bits > 0; bits -= 8, ++position_)
      offset_ = offset_ << 8 | (position_ < bytes_.size() ? bytes_[position_] : 0);
  }
  void refill() {
    shift_in(kRefillBits);
    range_ <<= kRefillBits;
  }

  Context* contexts_;
  std::span<const uint8_t> bytes_;
  size_t position_ = 0;
  uint64_t offset_ = 0;
  uint64_t range_ = uint64_t{1} << kRangeBits;
};

}  // namespace zoe
