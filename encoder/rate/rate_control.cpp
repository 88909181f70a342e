#include "encoder/rate/rate_control.h"

#include <cmath>

#include "common/portable_math.h"
#include "encoder/rate/bitrate_plan.h"
#include "encoder/rate/buffer_plan.h"

namespace zoe {
namespace {

constexpr size_t kMostUnheardFrames = 32;
/// Frames whose sizes are not yet heard of may add up to these shares of the buffer, and of the bits spent and left.
constexpr double kUnheardShareOfBuffer = 0.5;
constexpr double kUnheardShareOfBudget = 0.15;
/// The share by which those frames may turn out larger without pushing the next one over.
constexpr double kUnheardMargin = 0.25;

/// For the sake of the bitrate, a frame is coded again only if it is this share of the whole stream, so only in short
/// clips.
constexpr double kLeastRetriedShare = 0.01;

/// How far off the quantiser of a frame with that `share` must have been.
double retry_threshold(const RateTarget& target, double share) {
  return (target.is_exact ? 1 : 2.5) * std::max(1 - 2 * share, 0.1);
}

int most_retries(const RateTarget& target) { return target.is_exact ? 7 : 2; }

}  // namespace

RateControl::RateControl(const RateTarget& target, std::shared_ptr<const Survey> survey)
    : target_(target), survey_(std::move(survey)), accounts_{Account(target)}, report_(target) {}

size_t RateControl::first_unheard() const {
  size_t first = entries_.size();
  for (double unheard = 0; first > 0 && entries_.size() - first < kMostUnheardFrames; --first) {
    unheard += entries_[first - 1].plan.expected_bits;
    if (unheard > entries_.back().tolerance) break;
  }
  return first;
}

FramePlan RateControl::plan(std::shared_ptr<const Forecast> forecast, size_t place) {
  const size_t first = first_unheard();
  Account account = accounts_[first];
  double unheard = 0;
  for (size_t i = first; i < entries_.size(); ++i) {
    const Entry& earlier = entries_[i];
    account.steady_qp = earlier.steady_qp;
    account.add(earlier.frame(), earlier.plan.qp, earlier.plan.expected_bits);
    unheard = account.buffer.is_full() ? 0 : unheard + earlier.plan.expected_bits;
  }
  Entry& entry = entries_.emplace_back(Entry{std::move(forecast), place});
  choose(account, Prospect::from(*entry.forecast, place), entry);
  if (entry.plan.most_bits)
    entry.plan.most_bits = std::max(*entry.plan.most_bits - kUnheardMargin * unheard, usable_bits(account.buffer));
  return entry.plan;
}

void RateControl::choose(const Account& account, const Prospect& prospect, Entry& entry) const {
  entry.steady_qp = target_.qp;
  // In low delay each frame needs the one before it whole, so nothing is gained by not waiting.
  entry.tolerance = target_.low_delay ? 0 : kUnheardShareOfBuffer * account.buffer.size();
  if (target_.bits_per_second) {
    const BitrateChoice choice = qp_for_bitrate(target_, *survey_, account, prospect);
    entry.steady_qp = choice.qp;
    entry.tolerance = std::min({entry.tolerance, account.bits / 2, kUnheardShareOfBudget * choice.bits_left});
  }
  const double qp = qp_for_buffer(account, prospect, entry.steady_qp);
  entry.plan = {qp, account.model.bits(entry.frame(), qp) * prospect.surprise};
  if (account.buffer.is_limited()) entry.plan.most_bits = account.buffer.fullness();
}

std::optional<FramePlan> RateControl::review(const FrameOutcome& outcome) {
  const size_t oldest = accounts_.size() - 1;
  std::optional<Entry> retry = retry_for_buffer(entries_[oldest], outcome);
  if (!retry) retry = retry_for_bitrate(entries_[oldest], outcome);
  if (!retry) {
    accept(entries_[oldest], outcome);
    return std::nullopt;
  }
  entries_.resize(oldest);
  return entries_.emplace_back(*retry).plan;
}

auto RateControl::in_hindsight(Entry entry, const FrameOutcome& outcome) const -> Entry {
  Account account = accounts_.back();
  account.model.learn(entry.frame(), outcome.qp, outcome.bits);
  account.steady_qp = entry.steady_qp;
  Prospect prospect = Prospect::from(*entry.forecast, entry.place);
  prospect.surprise = outcome.bits / account.model.bits(entry.frame(), outcome.qp);
  choose(account, prospect, entry);
  ++entry.retries;
  return entry;
}

auto RateControl::retry_for_buffer(const Entry& entry, const FrameOutcome& outcome) const -> std::optional<Entry> {
  if (outcome.bits <= accounts_.back().buffer.fullness() || entry.plan.qp >= kEmergencyQp) return std::nullopt;
  Entry retry = in_hindsight(entry, outcome);
  // The model has just been wrong, so it is kept within bounds. They double with each failure.
  const double least_step = 1 << std::min(entry.retries, 6);
  const double halvings = portable_log2(outcome.bits / std::max(usable_bits(accounts_.back().buffer), 1.0));
  const double coarsest = outcome.qp + kStepsPerHalving * halvings + 2 * least_step;
  retry.plan.qp = std::min({std::max(retry.plan.qp, entry.plan.qp + least_step), coarsest, kEmergencyQp});
  retry.plan.expected_bits = std::min(retry.plan.expected_bits, usable_bits(accounts_.back().buffer));
  retry.too_fine = entry.plan.qp;
  return retry;
}

auto RateControl::retry_for_bitrate(const Entry& entry, const FrameOutcome& outcome) const -> std::optional<Entry> {
  const Account& account = accounts_.back();
  const bool knows_end = entry.forecast->reaches_end || account.frames < survey_->frames();
  if (!target_.bits_per_second || !knows_end || entry.retries >= most_retries(target_)) return std::nullopt;
  double seconds = account.seconds;
  for (const FrameForecast& frame : Prospect::from(*entry.forecast, entry.place).frames) seconds += frame.seconds;
  const double share = std::max(outcome.bits, entry.plan.expected_bits) /
                       (*target_.bits_per_second * std::max(survey_->whole().seconds, seconds));
  if (share < kLeastRetriedShare) return std::nullopt;

  Entry retry = in_hindsight(entry, outcome);
  const double threshold = retry_threshold(target_, share);
  if (std::abs(retry.steady_qp - entry.steady_qp) < threshold) return std::nullopt;
  (retry.plan.qp > entry.plan.qp ? retry.too_fine : retry.too_coarse) = entry.plan.qp;
  // Where the size leaps, as when skipped blocks begin to refine their references, halving beats the model.
  if (retry.too_fine && retry.too_coarse) retry.plan.qp = (*retry.too_fine + *retry.too_coarse) / 2;
  return std::abs(retry.plan.qp - entry.plan.qp) < threshold / 4 ? std::nullopt : std::optional(retry);
}

void RateControl::accept(const Entry& entry, const FrameOutcome& outcome) {
  Account account = accounts_.back();
  report_.add(account, entry.frame(), entry.steady_qp, outcome);
  account.model.learn(entry.frame(), outcome.qp, outcome.bits);
  account.steady_qp = entry.steady_qp;
  account.add(entry.frame(), outcome.qp, outcome.bits);
  accounts_.push_back(account);
  if (accounts_.size() > kMostUnheardFrames + 1) {
    accounts_.pop_front();
    entries_.pop_front();
  }
}

QpGuess qp_guess(const RateTarget& target, std::shared_ptr<const Survey> survey) {
  return
      [target, survey = std::move(survey), account = Account(target)](const Forecast& forecast, size_t count) mutable {
        const Prospect prospect = Prospect::from(forecast, 0);
        if (target.bits_per_second) account.steady_qp = qp_for_bitrate(target, *survey, account, prospect).qp;
        const double qp = qp_for_buffer(account, prospect, account.steady_qp);
        for (const FrameForecast& frame : prospect.frames.first(count))
          account.add(frame, qp, std::min(account.model.bits(frame, qp), usable_bits(account.buffer)));
        return qp;
      };
}

}  // namespace zoe
