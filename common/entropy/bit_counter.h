#pragma once

#include <array>
#include <cstdint>

#include "common/entropy/context_set.h"
#include "common/portable_math.h"

namespace zoe {

/// Rates are in 1/kBit of a bit.
inline constexpr int kRateBits = 10;
inline constexpr int kBit = 1 << kRateBits;

inline int flag_rate(uint32_t probability, bool value) {
  constexpr int kIndexBits = 9;
  static constexpr auto kRates = [] {
    std::array<uint16_t, 1 << kIndexBits> rates{};
    for (int i = 0; i < 1 << kIndexBits; ++i)
      rates[i] = static_cast<uint16_t>(kBit * (kIndexBits - portable_log2(i + 0.5)));
    return rates;
  }();
  const uint32_t index = probability >> (kProbabilityBits - kIndexBits);
  return kRates[value ? index : (1 << kIndexBits) - 1 - index];
}

/// A coder that adds up what a writer would spend, and leaves the probabilities as they are.
class BitCounter {
 public:
  static constexpr bool kReads = false;

  explicit BitCounter(const ContextSet& contexts) : contexts_(contexts) {}

  bool flag(int context, bool value) {
    rate_ += flag_rate(contexts_[context].probability(), value);
    return value;
  }
  uint32_t bits(int count, uint32_t value) {
    rate_ += count * kBit;
    return value & ((1U << count) - 1);
  }

  int rate() const { return rate_; }

 private:
  const ContextSet& contexts_;
  int rate_ = 0;
};

/// A coder that adapts the probabilities, and adds up what a writer would spend.
class ContextUpdater {
 public:
  static constexpr bool kReads = false;

  explicit ContextUpdater(ContextSet& contexts) : contexts_(contexts) {}

  bool flag(int context, bool value) {
    rate_ += flag_rate(contexts_[context].probability(), value);
    contexts_[context].update(value);
    return value;
  }
  uint32_t bits(int count, uint32_t value) {
    rate_ += count * kBit;
    return value & ((1U << count) - 1);
  }

  int64_t rate() const { return rate_; }

 private:
  ContextSet& contexts_;
  int64_t rate_ = 0;
};

}  // namespace zoe
