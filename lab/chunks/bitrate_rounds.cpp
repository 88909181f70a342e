#include "lab/chunks/bitrate_rounds.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "encoder/rate/target.h"

namespace zoe {
namespace {

/// The share of the film's bits that has been coded after each of the first rounds. The next one codes the rest.
constexpr std::array kCodedShares{0.1, 0.4, 0.8};
constexpr size_t kMostRounds = 12;
constexpr int kMostFruitlessRounds = 2;

/// Bits that are spent a step away from the ideal quantiser buy this much less than they would at it.
constexpr double kWastePerStep = 0.14;
/// The waste, as a share of the budget, that a round aims to stay under, and that is not worth another round.
constexpr double kIntendedUnevenness = 0.003;
constexpr double kBearableUnevenness = 0.005;
/// While the ideal quantiser is uncertain, it is not worth straying further from it to make up for earlier rounds.
constexpr double kMostEarlySteps = 0.3;
/// A trial that is further from it would show, and is not used to make up the budget.
constexpr double kMostMixedSteps = 2;
constexpr double kSameQp = 0.005;

/// The finest quantiser at which the curve takes at most `bits`, more exactly than a frame needs it.
double exact_qp_for(const SizeCurve& curve, double bits) {
  for (int knot = 0; SizeCurve::qp_of(knot) < kCoarsestQp; ++knot) {
    if (curve[knot] <= bits) return SizeCurve::qp_of(knot);
    if (curve[knot + 1] >= bits) continue;
    return SizeCurve::qp_of(knot) + SizeCurve::kSpacing * (curve[knot] - bits) / (curve[knot] - curve[knot + 1]);
  }
  return kCoarsestQp;
}

/// However few are taken from the front, they are spread over the film.
std::vector<size_t> spread_order(size_t count) {
  const auto turn = [](size_t chunk) { return std::fmod(static_cast<double>(chunk + 1) * std::numbers::phi, 1); };
  std::vector<size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, turn);
  return order;
}

}  // namespace

BitrateRounds::BitrateRounds(const std::vector<SizeCurve>& surveyed_bits, double budget, double tolerance)
    : uncoded_(spread_order(surveyed_bits.size())), budget_(budget), tolerance_(tolerance) {
  // With a bit more, nothing is divided by zero.
  for (const SizeCurve& bits : surveyed_bits) entries_.push_back({bits + SizeCurve(1)});
  expect_sizes();
}

std::vector<ChunkAssignment> BitrateRounds::next_round() {
  if (uncoded_.empty() && has_settled()) {
    mix_trials();
    return {};
  }
  std::vector<size_t> chunks = next_sample();
  auto [coded_again, qp] = plan_the_rest();
  if (chunks.size() < uncoded_.size()) {
    qp = std::clamp(qp, ideal_qp_ - kMostEarlySteps, ideal_qp_ + kMostEarlySteps);
  } else {
    for (const size_t chunk : coded_again) {
      if (std::abs(entries_[chunk].trials.back().qp - qp) > kSameQp) chunks.push_back(chunk);
    }
  }
  std::ranges::sort(chunks);
  std::vector<ChunkAssignment> round(chunks.size());
  for (size_t i = 0; i < chunks.size(); ++i) round[i] = {chunks[i], qp};
  return round;
}

void BitrateRounds::record(std::span<const ChunkAssignment> round, std::span<const double> bits) {
  for (size_t i = 0; i < round.size(); ++i) entries_[round[i].chunk].trials.push_back({round[i].qp.value(), bits[i]});
  std::erase_if(uncoded_, [&](size_t chunk) { return !entries_[chunk].trials.empty(); });
  ++rounds_;
  expect_sizes();
}

// A chunk strays from its survey as its last two trials have, or else as all the coded chunks have.
void BitrateRounds::expect_sizes() {
  double real = 1;
  double surveyed = 1;
  for (Entry& entry : entries_) {
    if (entry.trials.empty()) continue;
    const Trial& last = entry.trials.back();
    const Trial& before = entry.trials[entry.trials.size() > 1 ? entry.trials.size() - 2 : 0];
    real += last.bits;
    surveyed += entry.surveyed.at(last.qp);
    const auto ratio_in = [&](const Trial& trial) { return trial.bits / entry.surveyed.at(trial.qp); };
    // Between close trials, chance would outweigh the trend.
    constexpr double kLeastTrendSteps = 0.5;
    const double span = before.qp - last.qp;
    const double trend = std::abs(span) < kLeastTrendSteps ? 0 : (ratio_in(before) / ratio_in(last) - 1) / span;
    for (int knot = 0; knot < SizeCurve::kKnots; ++knot) {
      entry.expected[knot] =
          entry.surveyed[knot] * std::clamp(1 + trend * (SizeCurve::qp_of(knot) - last.qp), 0.5, 2.0);
      if (knot > 0) entry.expected[knot] = std::min(entry.expected[knot], entry.expected[knot - 1]);
    }
    entry.expected = entry.expected * (last.bits / entry.expected.at(last.qp));
  }
  for (const size_t chunk : uncoded_) entries_[chunk].expected = entries_[chunk].surveyed * (real / surveyed);
  SizeCurve film;
  for (const Entry& entry : entries_) film += entry.expected;
  ideal_qp_ = exact_qp_for(film, budget_);
}

std::vector<size_t> BitrateRounds::next_sample() {
  if (rounds_ >= kCodedShares.size()) return uncoded_;
  double all = 0;
  double taken = 0;
  for (const Entry& entry : entries_) {
    all += entry.expected.at(ideal_qp_);
    if (!entry.trials.empty()) taken += entry.expected.at(ideal_qp_);
  }
  std::vector<size_t> sample;
  for (const size_t chunk : uncoded_) {
    if (!sample.empty() && taken >= kCodedShares[rounds_] * all) break;
    sample.push_back(chunk);
    taken += entries_[chunk].expected.at(ideal_qp_);
  }
  return sample;
}

double BitrateRounds::unevenness_of(const SizeCurve& expected, double qp) const {
  return kWastePerStep * std::abs((expected.at(qp) - expected.at(ideal_qp_)) * (qp - ideal_qp_)) / budget_;
}

double BitrateRounds::unevenness_of(size_t chunk) const {
  return unevenness_of(entries_[chunk].expected, entries_[chunk].trials.back().qp);
}

// Chunks are opened again, the furthest from the ideal quantiser first, until that is enough.
auto BitrateRounds::plan_the_rest() const -> Remedy {
  std::vector<size_t> coded;
  SizeCurve open;
  double left = budget_;
  double kept_unevenness = 0;
  for (size_t chunk = 0; chunk < entries_.size(); ++chunk) {
    if (entries_[chunk].trials.empty()) {
      open += entries_[chunk].expected;
      continue;
    }
    coded.push_back(chunk);
    left -= entries_[chunk].trials.back().bits;
    kept_unevenness += unevenness_of(chunk);
  }
  std::ranges::stable_sort(coded, std::greater(),
                           [&](size_t chunk) { return std::abs(entries_[chunk].trials.back().qp - ideal_qp_); });
  size_t count = 0;
  for (; count < coded.size(); ++count) {
    const double qp = exact_qp_for(open, left);
    const bool meets_budget = std::abs(open.at(qp) - left) <= tolerance_ * budget_ / 2;
    const bool is_even = kept_unevenness + unevenness_of(open, qp) <= kIntendedUnevenness;
    if (meets_budget && is_even) break;
    open += entries_[coded[count]].expected;
    left += entries_[coded[count]].trials.back().bits;
    kept_unevenness -= unevenness_of(coded[count]);
  }
  coded.resize(count);
  return {coded, exact_qp_for(open, left)};
}

bool BitrateRounds::has_settled() {
  std::vector<ChunkAssignment> film;
  double bits = 0;
  double unevenness = 0;
  for (size_t chunk = 0; chunk < entries_.size(); ++chunk) {
    film.push_back({chunk, entries_[chunk].trials.back().qp});
    bits += entries_[chunk].trials.back().bits;
    unevenness += unevenness_of(chunk);
  }
  const double fault = std::max(std::abs(bits / budget_ - 1) / tolerance_, unevenness / kBearableUnevenness);
  constexpr double kWorthwhileGain = 0.9;
  if (!best_.empty() && fault > kWorthwhileGain * best_fault_) ++fruitless_rounds_;
  if (best_.empty() || fault < best_fault_) {
    best_ = film;
    best_fault_ = fault;
  }
  return fault <= 1 || fruitless_rounds_ >= kMostFruitlessRounds || rounds_ >= kMostRounds;
}

double BitrateRounds::bits_of(const ChunkAssignment& coded) const {
  return std::ranges::find(entries_[coded.chunk].trials, coded.qp.value(), &Trial::qp)->bits;
}

auto BitrateRounds::possible_exchanges() const -> std::vector<Exchange> {
  std::vector<Exchange> exchanges;
  for (const ChunkAssignment& chosen : best_) {
    for (const Trial& trial : entries_[chosen.chunk].trials) {
      if (trial.qp != chosen.qp && std::abs(trial.qp - ideal_qp_) <= kMostMixedSteps)
        exchanges.push_back({{chosen.chunk, trial.qp}, trial.bits - bits_of(chosen)});
    }
  }
  return exchanges;
}

// Sizes can jump between close quantisers, as where noise starts to be coded. No one quantiser then meets the budget,
// but a mixture of the trials may. Two chunks may be exchanged at once, since one jump can offset another.
void BitrateRounds::mix_trials() {
  double excess = -budget_;
  for (const ChunkAssignment& chosen : best_) excess += bits_of(chosen);
  while (std::abs(excess) > tolerance_ * budget_) {
    const std::vector<Exchange> exchanges = possible_exchanges();
    std::vector<ChunkAssignment> remedy;
    double least_excess = excess;
    const auto consider = [&](double more_bits, std::initializer_list<ChunkAssignment> trials) {
      if (std::abs(excess + more_bits) >= std::abs(least_excess)) return;
      least_excess = excess + more_bits;
      remedy = trials;
    };
    for (const Exchange& one : exchanges) {
      consider(one.more_bits, {one.trial});
      for (const Exchange& other : exchanges) {
        if (other.trial.chunk > one.trial.chunk) consider(one.more_bits + other.more_bits, {one.trial, other.trial});
      }
    }
    if (remedy.empty()) return;
    for (const ChunkAssignment& trial : remedy) best_[trial.chunk] = trial;
    excess = least_excess;
  }
}

}  // namespace zoe
