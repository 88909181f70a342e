#include "common/entropy/odds_network.h"

#include <vector>

#include "common/dsp/pixel.h"
#include "common/entropy/trained_odds.h"

namespace zoe {
namespace {

/// In 1/256, with a parabola between the powers of two.
constexpr int fine_log2(int value) {
  const int whole = log2_of(value);
  const int fraction = (value << 8 >> whole) - 256;
  return 256 * whole + fraction + (88 * fraction * (256 - fraction) >> 16);
}

/// 2 to the power of some odds, which are not negative, in 1/256.
constexpr int fine_exp2(int odds) {
  const int fraction = odds % OddsNetwork::kUnitOdds * 8;
  return (256 + fraction - (88 * fraction * (256 - fraction) >> 16)) << odds / OddsNetwork::kUnitOdds;
}

template <class From>
OddsNetwork::Row row_at(const From* values) {
  OddsNetwork::Row row;
  std::copy_n(values, row.size(), row.begin());
  return row;
}

}  // namespace

constexpr std::array<int16_t, 4096> OddsNetwork::kOddsOfEstimate = [] {
  std::array<int16_t, 4096> odds{};
  for (int i = 0; i < 4096; ++i)
    odds[i] = static_cast<int16_t>(round_shift(fine_log2(2 * i + 1) - fine_log2(8191 - 2 * i), 3));
  return odds;
}();

constexpr std::array<uint16_t, 2 * OddsNetwork::kMostOdds + 1> OddsNetwork::kProbabilityOfOdds = [] {
  constexpr int kCertain = 1 << kProbabilityBits;
  std::array<uint16_t, 2 * kMostOdds + 1> probabilities{};
  for (int odds = 0; odds <= kMostOdds; ++odds) {
    const int unlikely = kCertain * 256 / (256 + fine_exp2(odds));
    probabilities[kMostOdds - odds] = static_cast<uint16_t>(unlikely);
    probabilities[kMostOdds + odds] = static_cast<uint16_t>(kCertain - unlikely);
  }
  return probabilities;
}();

const OddsNetwork& trained_odds_network() {
  constexpr int kUnits = OddsNetwork::kUnits;
  static const auto kHints = [] {
    std::vector<OddsNetwork::Row> rows;
    for (size_t i = 0; i < kTrainedHints.size(); i += kUnits) rows.push_back(row_at(&kTrainedHints[i]));
    return rows;
  }();
  static const auto kAnswers = [] {
    std::vector<OddsNetwork::Answer> answers;
    for (size_t i = 0; i < kTrainedAnswers.size(); i += kUnits + 3) {
      const int8_t* values = &kTrainedAnswers[i];
      answers.push_back({row_at(values), values[kUnits], values[kUnits + 1], values[kUnits + 2]});
    }
    return answers;
  }();
  static const OddsNetwork kNetwork{kHints, kAnswers};
  return kNetwork;
}

}  // namespace zoe
