#include "encoder/rate/rate_control.h"

#include <cmath>

#include "common/portable_math.h"

namespace zoe {
namespace {

constexpr double kReferenceQp = 30;
/// Bits halve for about this many steps of the quantiser.
constexpr double kStepsPerHalving = 5.5;
/// Past the coarsest quantiser, bits still fall as errors are given less weight.
constexpr double kLowestQp = -6;
constexpr double kHighestQp = 84;
/// The buffer starts this full, and plans keep this much of it in reserve against poor estimates.
constexpr double kInitialFullness = 0.9;
constexpr double kReserve = 0.15;
/// In frames. With low delay the end is never in sight, so the stream must keep closer to its target all along.
constexpr double kHorizon = 120;
constexpr double kLowDelayHorizon = 32;
/// The shares of the target by which the stream may end up off before the quantiser moves, and before the user is
/// warned.
constexpr double kOnePassSlack = 0.04;
constexpr double kTwoPassSlack = 0.003;
constexpr double kTolerance = 0.05;

double size_factor(double qp) { return portable_exp2((kReferenceQp - qp) / kStepsPerHalving); }

/// The lowest quantiser from `lowest` up that passes a test which coarser ones pass too.
template <class Test>
double lowest_qp_that(double lowest, Test passes) {
  if (passes(lowest)) return lowest;
  double highest = kHighestQp;
  while (highest - lowest > 0.01) {
    const double middle = (lowest + highest) / 2;
    (passes(middle) ? highest : lowest) = middle;
  }
  return highest;
}

double qp_for_bits(double complexity, double bits) {
  return lowest_qp_that(kLowestQp, [&](double qp) { return complexity * size_factor(qp) <= bits; });
}

double complexity_of(const FirstPassFrame& frame) { return static_cast<double>(frame.bits) / size_factor(frame.qp); }

int kind_of(const FrameHeader& header) {
  return header.type == FrameType::kI ? 0 : (header.level <= 2 && header.is_reference ? 1 : 2);
}

}  // namespace

double qp_for_total(const std::vector<FirstPassFrame>& frames, double bits) {
  double complexity = 0;
  for (const FirstPassFrame& frame : frames) complexity += complexity_of(frame);
  return qp_for_bits(complexity, bits);
}

RateControl::RateControl(const EncoderConfiguration& configuration)
    : configuration_(configuration),
      bits_per_frame_(configuration.bits_per_frame(configuration.settings.bitrate)),
      buffer_size_(1000.0 * configuration.settings.bufsize.value_or(configuration.settings.maxrate.value_or(0))),
      refill_(configuration.bits_per_frame(configuration.settings.maxrate)),
      fullness_(kInitialFullness * buffer_size_) {
  // A second pass knows every frame from the start.
  for (const FirstPassFrame& frame : configuration.settings.first_pass) {
    upcoming_.push_back({kind_of({.type = frame.type, .level = frame.level}), complexity_of(frame)});
  }
  ended_ = !upcoming_.empty();
}

void RateControl::announce(const FrameHeader& header, double estimated_bits, double usual_bits) {
  if (announced_++ < std::ssize(configuration_.settings.first_pass)) return;
  const double complexity = estimated_bits / size_factor(configuration_.nominal_qp);
  upcoming_.push_back({kind_of(header), complexity});
  if (announced_ == 1) {
    // The first frame says little of those to come. The lookahead's mean does, if it has seen any.
    constexpr double kFramesWorth = 16;
    constexpr double kShareOfKeyFrame = 0.2;
    constexpr double kCaution = 1.2;  // Spare bits are easier to use later than a debt is to repay.
    const double usual = configuration_.settings.low_delay ? kShareOfKeyFrame * estimated_bits : kCaution * usual_bits;
    recent_complexities_[1] = kFramesWorth * usual / size_factor(configuration_.nominal_qp);
    recent_frames_ = kFramesWorth;
    return;
  }
  constexpr double kMemory = 1 - 1.0 / 128;
  for (double& sum : recent_complexities_) sum *= kMemory;
  recent_complexities_[kind_of(header)] += complexity;
  recent_frames_ = recent_frames_ * kMemory + 1;
}

bool RateControl::is_closing() const {
  constexpr size_t kClosingFrames = 32;
  return !configuration_.settings.first_pass.empty() && upcoming_.size() <= kClosingFrames;
}

int RateControl::tolerated_delay(const FrameHeader& header) const {
  // A frame that may have to be coded again cannot have others built on it.
  return buffer_size_ > 0 || is_closing() || kind_of(header) < 2 ? 0 : 3;
}

double RateControl::predicted_bits(const Entry& entry, double qp) const {
  return factors_[entry.kind] * entry.complexity * size_factor(qp);
}

double RateControl::qp_for_bitrate() const {
  // A first pass is of more use with a steady quantiser than with the right size.
  const bool is_first_pass = configuration_.settings.two_pass && configuration_.settings.first_pass.empty();
  // The frames beyond those announced are taken to be like the recent ones.
  const double horizon = configuration_.settings.low_delay ? kLowDelayHorizon : kHorizon;
  const double unseen = is_first_pass ? 2 * kHorizon : (ended_ ? 0 : horizon);
  double complexity = 0;
  for (int kind = 0; kind < kKinds && unseen > 0; ++kind)
    complexity += factors_[kind] * recent_complexities_[kind] / recent_frames_ * unseen;
  for (const Entry& entry : upcoming_) complexity += factors_[entry.kind] * entry.complexity;
  const auto frames = static_cast<double>(reported_ + std::ssize(in_flight_) + std::ssize(upcoming_));
  double budget = bits_per_frame_ * (frames + unseen) - spent_;
  for (const Entry& entry : in_flight_) budget -= predicted_bits(entry, entry.qp);
  if (!steady_qp_ || unseen > 0) return qp_for_bits(complexity, budget);
  // Each change of quantiser costs quality, so towards the end it stays where it is if that is near enough.
  const double slack =
      bits_per_frame_ * std::min(frames * (configuration_.settings.two_pass ? kTwoPassSlack : kOnePassSlack), kHorizon);
  const double finest = qp_for_bits(complexity, budget + slack);
  return std::clamp(*steady_qp_, finest, std::max(qp_for_bits(complexity, budget - slack), finest));
}

bool RateControl::buffer_holds(double qp) const {
  constexpr size_t kFramesAhead = 64;
  const double floor = std::min(kReserve * buffer_size_, fullness_ / 2);
  double fullness = fullness_;
  const size_t frames = std::min(upcoming_.size(), kFramesAhead);
  for (size_t i = 0; i < frames; ++i) {
    const double bits = predicted_bits(upcoming_[i], qp);
    if (fullness - bits < floor) return false;
    fullness = after_frame(fullness, bits);
    // Once the buffer is full again, nothing saved now can help the frames that follow.
    if (fullness >= buffer_size_) return true;
  }
  // With more to come, the buffer should be heading for half full, within about the time that it lasts.
  const double share = std::min(static_cast<double>(frames) * refill_ / buffer_size_, 1.0);
  return (ended_ && frames == upcoming_.size()) || fullness >= fullness_ + (buffer_size_ / 2 - fullness_) * share;
}

double RateControl::plan_next() {
  double qp = configuration_.settings.qp;
  if (bits_per_frame_ > 0) {
    qp = qp_for_bitrate();
    // In one pass, the last few frames should not be wrecked, or bloated, to make up for all the others.
    constexpr double kMaxSwing = 10;
    if (steady_qp_ && !configuration_.settings.two_pass)
      qp = std::clamp(qp, *steady_qp_ - kMaxSwing, *steady_qp_ + kMaxSwing);
    steady_qp_ = steady_qp_.value_or(qp) + (qp - steady_qp_.value_or(qp)) / 8;
  }
  if (buffer_size_ > 0) qp = lowest_qp_that(qp, [&](double candidate) { return buffer_holds(candidate); });
  constexpr int kClosingRetries = 7;
  upcoming_.front().retries = is_closing() ? kClosingRetries : 0;
  in_flight_.push_back(upcoming_.front());
  upcoming_.pop_front();
  return in_flight_.back().qp = qp;
}

std::optional<double> RateControl::retry_qp(int64_t bits) {
  if (in_flight_.size() > 1) return std::nullopt;
  Entry& entry = in_flight_.front();
  const auto real = static_cast<double>(bits);
  if (buffer_size_ > 0) {
    if (real <= fullness_ || entry.qp >= kHighestQp) return std::nullopt;
    const double room = std::max(fullness_ * (1 - kReserve), 1.0);
    return entry.qp = std::min(entry.qp + 1 + kStepsPerHalving * portable_log2(real / room), kHighestQp);
  }
  if (entry.retries-- <= 0) return std::nullopt;
  // Near the end of a second pass, a frame is coded again if those left could not make up for it.
  const double total = bits_per_frame_ * static_cast<double>(reported_ + 1 + std::ssize(upcoming_));
  double rest = 0;
  for (const Entry& later : upcoming_) rest += predicted_bits(later, entry.qp);
  constexpr double kRestFlexibility = 0.15;
  const double left = total - spent_;
  if (left <= 0 || std::abs(real + rest - left) <= kRestFlexibility * rest + kTwoPassSlack * total) return std::nullopt;
  // A frame of skipped blocks grows far faster than the model says once it is finer than its references.
  (real + rest > left ? entry.too_fine : entry.too_coarse) = entry.qp;
  double qp = std::clamp(entry.qp + kStepsPerHalving * portable_log2((real + rest) / left), kLowestQp, kHighestQp);
  if (entry.too_fine && entry.too_coarse) qp = (*entry.too_fine + *entry.too_coarse) / 2;
  return qp == entry.qp ? std::nullopt : std::optional(entry.qp = qp);
}

void RateControl::report(int64_t bits) {
  const Entry entry = in_flight_.front();
  in_flight_.pop_front();
  const auto real = static_cast<double>(bits);
  ++reported_;
  spent_ += real;
  if (buffer_size_ > 0) {
    underflows_ += real > fullness_ ? 1 : 0;
    fullness_ = after_frame(std::max(fullness_, real), real);
  }

  constexpr std::array<double, kKinds> kMemory{0.5, 0.85, 0.95};
  const double estimated = entry.complexity * size_factor(entry.qp);
  Correction& correction = corrections_[entry.kind];
  correction = {correction.real * kMemory[entry.kind] + real, correction.estimated * kMemory[entry.kind] + estimated};
  // A kind that has not been seen yet is taken to stray half as far as this one.
  for (int kind = 0; kind < kKinds; ++kind) {
    const Correction& known = corrections_[kind];
    factors_[kind] =
        known.estimated > 0 ? known.real / known.estimated : std::sqrt(correction.real / correction.estimated);
  }
}

std::vector<std::string> RateControl::warnings() const {
  std::vector<std::string> lines;
  const double target = bits_per_frame_ * static_cast<double>(reported_);
  if (target > 0 && std::abs(spent_ - target) > kTolerance * target) {
    const int asked = configuration_.settings.bitrate.value_or(0);
    const bool is_at_limit = steady_qp_ && (*steady_qp_ < 0 || *steady_qp_ > kMaxQp);
    lines.push_back("the bitrate is " + std::to_string(std::llround(asked * spent_ / target)) + " kbit/s, not the " +
                    std::to_string(asked) + " asked for; " +
                    (is_at_limit || configuration_.settings.two_pass ? "this video cannot be coded at that rate"
                                                                     : "--two-pass gets closer"));
  }
  if (underflows_ > 0) {
    lines.push_back(std::to_string(underflows_) +
                    " frames overrun the buffer even at the coarsest quantiser; raise --maxrate or --bufsize");
  }
  return lines;
}

}  // namespace zoe
