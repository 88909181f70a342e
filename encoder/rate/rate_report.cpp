#include "encoder/rate/rate_report.h"

#include <cmath>

#include "common/option_values.h"

namespace zoe {
namespace {

/// A rate that is off by more than this share gets a warning,
constexpr double kReportedMiss = 0.05;
/// and so does a stretch that is this many steps coarser than it should be, which is about 5 dB.
constexpr double kStarvedSteps = 8;
constexpr int64_t kLeastFramesOfMoment = 8;
constexpr int kMostNamedStretches = 20;

std::string whole_number(double value) { return std::to_string(std::llround(value)); }

std::string seconds_text(double seconds) {
  const int64_t tenths = std::llround(seconds * 10);
  return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10);
}

}  // namespace

void RateReport::add(const Account& before, const FrameForecast& frame, double steady_qp, const FrameOutcome& outcome) {
  // A moment starts with a group, where coding order and display order agree.
  const bool starts_group = frame.role == Role::kKey || frame.role == Role::kAnchor;
  if (moments_.empty() || (starts_group && seconds_ - moments_.back().start >= 0.5 &&
                           frames_ - moments_.back().first_frame >= kLeastFramesOfMoment)) {
    moments_.push_back({frames_, seconds_});
  }
  const double wanted_bits = before.model.bits(frame, steady_qp);
  if (wanted_bits > 2 * kEmptyFrameBits) {
    moments_.back().bits += outcome.bits;
    moments_.back().qp_sum += outcome.bits * outcome.qp;
  }
  hindsight_ += before.model.curve_through(frame, outcome.qp, outcome.bits);
  if (outcome.qp <= kFinestQp + 1) has_been_finest_ = true;
  if (outcome.qp >= kCoarsestQp - 1) has_been_coarsest_ = true;
  if (outcome.qp > steady_qp + 1) seconds_held_back_ += frame.seconds;
  if (before.buffer.is_overrun_by(outcome.bits)) ++overruns_;
  ++frames_;
  seconds_ += frame.seconds;
  bits_ += outcome.bits;
}

std::vector<std::string> RateReport::warnings() const {
  std::vector<std::string> lines;
  if (const auto line = missed_rate()) lines.push_back(*line);
  if (overruns_ > 0) {
    lines.push_back(std::to_string(overruns_) +
                    " frames overrun the buffer even at the coarsest quantiser; raise --maxrate or --bufsize");
  } else if (const auto line = starved_stretches()) {
    lines.push_back(*line);
  }
  return lines;
}

std::optional<std::string> RateReport::missed_rate() const {
  if (!target_.bits_per_second || frames_ == 0) return std::nullopt;
  const double asked = *target_.bits_per_second;
  const double reached = bits_ / seconds_;
  if (std::abs(reached - asked) <= kReportedMiss * asked) return std::nullopt;
  return "the bitrate is " + whole_number(reached / 1000) + " kbit/s, not the " + whole_number(asked / 1000) +
         " asked for; " + cause_of_miss(reached > asked);
}

std::string RateReport::cause_of_miss(bool is_over) const {
  const double budget = *target_.bits_per_second * seconds_;
  // On a quantiser that the stream never had, the model is trusted only to a factor of two.
  if (is_over && hindsight_.at(kCoarsestQp) > (has_been_coarsest_ ? budget : 2 * budget))
    return "this video cannot be coded at that rate, since it needs more even at --qp 51";
  if (!is_over && hindsight_.at(kFinestQp) < (has_been_finest_ ? budget : budget / 2))
    return "this video cannot be coded at that rate, since it needs less even at the finest quantiser";
  if (!is_over && seconds_held_back_ > seconds_ / 10) return "the buffer limit held it back";
  if (target_.is_exact) return "the video is too short or too uneven to get closer";
  return "one pass could not get closer at an even quality; --two-pass can";
}

std::optional<std::string> RateReport::starved_stretches() const {
  const double due_qp = !target_.bits_per_second ? target_.qp : finest_qp_that(0, kCoarsestQp, [&](double qp) {
    return hindsight_.at(qp) <= *target_.bits_per_second * seconds_;
  });
  const auto is_starved = [&](const Moment& moment) { return moment.qp_sum > moment.bits * (due_qp + kStarvedSteps); };
  std::string list;
  int count = 0;
  for (auto end = moments_.begin(); true;) {
    const auto first = std::find_if(end, moments_.end(), is_starved);
    if (first == moments_.end()) break;
    end = std::find_if_not(first, moments_.end(), is_starved);
    const Moment after = end == moments_.end() ? Moment{frames_, seconds_} : *end;
    const bool is_last_scrap = first->first_frame > 0 && after.first_frame - first->first_frame < kLeastFramesOfMoment;
    if (is_last_scrap || ++count > kMostNamedStretches) continue;
    append_item(list, ", ",
                seconds_text(first->start) + "-" + seconds_text(after.start) + " s (frames " +
                    std::to_string(first->first_frame) + "-" + std::to_string(after.first_frame - 1) + ")");
  }
  if (count == 0) return std::nullopt;
  if (count > kMostNamedStretches) list += " and " + std::to_string(count - kMostNamedStretches) + " more stretches";
  return "the picture was starved of bits at " + list + "; " +
         (seconds_held_back_ > 0 ? "raise --maxrate or --bufsize" : "--two-pass shares them out evenly");
}

}  // namespace zoe
