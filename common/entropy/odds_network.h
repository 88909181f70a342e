#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "common/entropy/context_set.h"

namespace zoe {

/// A network of one hidden layer that corrects the probability of a flag by what is known around it. Its inputs are
/// hints, each of which is there or not, so that its first layer is a sum of rows. Odds are logarithms to the base 2.
struct OddsNetwork {
  static constexpr int kUnits = 16;
  static constexpr int kUnitSum = 32;     ///< What stands for 1 among the hidden sums,
  static constexpr int kUnitWeight = 64;  ///< and among the weights of an answer.
  static constexpr int kUnitOdds = 32;

  struct alignas(32) Row : std::array<int16_t, kUnits> {};

  /// How one kind of flag is told from the hidden units and its context's two estimates.
  struct Answer {
    Row weights;
    int16_t quick;
    int16_t steady;
    int16_t bias;
  };

  /// Of an estimate of 16 bits.
  static int odds_of(uint32_t estimate) { return kOddsOfEstimate[estimate >> 4]; }

  static uint32_t probability_of(int odds) {
    return kProbabilityOfOdds[std::clamp(odds, -kMostOdds, kMostOdds) + kMostOdds];
  }

  std::span<const Row> hints;
  std::span<const Answer> answers;

 private:
  static constexpr int kMostOdds = 12 * kUnitOdds;
  static const std::array<int16_t, 4096> kOddsOfEstimate;
  static const std::array<uint16_t, 2 * kMostOdds + 1> kProbabilityOfOdds;
};

const OddsNetwork& trained_odds_network();

/// What a network makes of the hints that it has been given so far.
class Belief {
 public:
  void forget() { known_ = {}; }

  void learn(int hint) { add(hint, known_); }

  /// Sets what the next answers rest on: all that was learnt, and these hints for the moment.
  template <class... Hints>
  void consider(Hints... hints) {
    OddsNetwork::Row sums = known_;
    (add(hints, sums), ...);
    for (int i = 0; i < OddsNetwork::kUnits; ++i) units_[i] = std::max<int16_t>(sums[i], 0);
  }

  uint32_t probability(int question, const Context& context) const {
    const OddsNetwork::Answer& answer = answers_[question];
    int sum = 0;
    for (int i = 0; i < OddsNetwork::kUnits; ++i) sum += units_[i] * answer.weights[i];
    sum +=
        answer.quick * OddsNetwork::odds_of(context.quick()) + answer.steady * OddsNetwork::odds_of(context.steady());
    return OddsNetwork::probability_of(answer.bias + ((sum + OddsNetwork::kUnitWeight / 2) >> 6));
  }

 private:
  void add(int hint, OddsNetwork::Row& sums) const {
    const OddsNetwork::Row row = hints_[hint];
    for (int i = 0; i < OddsNetwork::kUnits; ++i) sums[i] = static_cast<int16_t>(sums[i] + row[i]);
  }

  const OddsNetwork::Row* hints_ = trained_odds_network().hints.data();
  const OddsNetwork::Answer* answers_ = trained_odds_network().answers.data();
  OddsNetwork::Row known_{};
  OddsNetwork::Row units_{};
};

}  // namespace zoe
