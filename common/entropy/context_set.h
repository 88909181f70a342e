#pragma once

#include <array>
#include <cstdint>

#include "common/entropy/context_layout.h"
#include "common/frame_type.h"

namespace zoe {

inline constexpr int kProbabilityBits = 15;

/// The probability that a flag is set: the mean of an estimate that follows changes quickly and one that is steady.
class Context {
 public:
  /// Each estimate moves 2^-shift of the way to each flag.
  struct Rates {
    uint8_t quick = 4;
    uint8_t steady = 7;
  };

  Context() = default;
  Context(int probability, Rates rates)
      : quick_(static_cast<uint16_t>(probability << 1)), steady_(quick_), rates_(rates) {}

  /// Above 0 and below 2^kProbabilityBits.
  uint32_t probability() const { return (quick_ + steady_) >> 2; }

  /// The two estimates, in 16 bits.
  uint32_t quick() const { return quick_; }
  uint32_t steady() const { return steady_; }

  void update(bool flag) {
    const int target = flag ? 65535 - kMargin : kMargin + kRoundingDrift;
    quick_ = static_cast<uint16_t>(quick_ + ((target - quick_) >> rates_.quick));
    steady_ = static_cast<uint16_t>(steady_ + ((target - steady_) >> rates_.steady));
  }

 private:
  static constexpr int kMargin = 32;
  static constexpr int kRoundingDrift = 32;  // The shift rounds down, so estimates get nearer to 0 than to 1.

  uint16_t quick_ = 1 << kProbabilityBits;
  uint16_t steady_ = 1 << kProbabilityBits;
  Rates rates_;
};

using ContextSet = std::array<Context, contexts::kCount>;

/// What training has found for one context.
struct TrainedContext {
  static constexpr std::array<Context::Rates, 6> kRates{{{3, 6}, {4, 7}, {5, 7}, {5, 8}, {6, 8}, {7, 9}}};
  static constexpr int kFineQp = 20;
  static constexpr int kCoarseQp = 40;

  /// Probabilities in 1/256 at kFineQp and kCoarseQp, for I frames and then for the others.
  std::array<uint8_t, 4> probabilities;
  uint8_t rates;  ///< An index into kRates.

  Context at(FrameType type, int qp) const;
};

ContextSet trained_contexts(FrameType type, int qp);

}  // namespace zoe
