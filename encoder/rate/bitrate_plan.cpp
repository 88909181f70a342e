#include "encoder/rate/bitrate_plan.h"

#include "common/portable_math.h"

namespace zoe {
namespace {

/// How far a debt or a saving may move the quantiser from the one that would have met the bitrate from the start.
/// Beyond that the rate is missed instead.
constexpr double kMostStepsCoarser = 5;
constexpr double kMostStepsFiner = 8;

/// The shares of the target by which a stream may be off before the quantiser moves, since each move costs quality.
constexpr double kExactSlack = 0.005;
constexpr double kSurveyedSlack = 0.018;
constexpr double kPipeSlack = 0.03;
constexpr double kClosingPipeSlack = 0.04;

/// Over how long a debt is repaid or a saving spent, when nothing tells of the end.
struct PlanningHorizon {
  double least_seconds;
  double share_of_past;
  double faith_in_mean;  ///< How far that stretch is expected to be like all the past, and not like the recent past.
};
constexpr PlanningHorizon kPipeHorizon{12, 1.5, 0.5};
/// Here the end comes with no warning at all, so the stream must keep closer to its target all along.
constexpr PlanningHorizon kLowDelayHorizon{3, 0.3, 0.7};
constexpr double kFurthestHorizon = 60;
/// Savings raise the rate to at most this many times the target, while it is unknown what they may be needed for.
constexpr double kFastestSpending = 2;

/// A stretch of video that is not yet coded.
struct Stretch {
  SizeCurve bits;
  double seconds = 0;
};

/// What it takes to bring the references up to each quantiser, unless a key frame is about to replace them.
SizeCurve backlog_of(const Account& account, const Prospect& prospect) {
  const auto anchor =
      std::ranges::find_if(prospect.frames, [](const auto& frame) { return frame.role <= Role::kAnchor; });
  if (anchor != prospect.frames.end()) return account.model.backlog(*anchor);
  return prospect.reaches_end ? SizeCurve() : account.model.backlog(prospect.frames.front());
}

Stretch in_view(const Account& account, const Prospect& prospect) {
  Spending spending(account.buffer);
  SizeModel model = account.model;
  double surprise = prospect.surprise;
  double seconds = 0;
  for (const FrameForecast& frame : prospect.frames) {
    const double qp = account.steady_qp;
    spending.add(frame, model.curve(frame, qp) * std::exchange(surprise, 1));
    model.pass(frame, qp);
    seconds += frame.seconds;
  }
  return {spending.bits(), seconds};
}

/// The survey's frames after the first `count`, which are taken to stray from it as those have: they need `known`.
Stretch surveyed_rest(const RateTarget& target, const Survey& survey, int64_t count, const SizeCurve& known) {
  const Survey::Part first = survey.first_frames(count);
  const Survey::Part whole = survey.whole();
  // The survey's own word counts for as much as this evidence.
  constexpr double kSecondsOfTrust = 3;
  const double weight = *target.bits_per_second * std::min(kSecondsOfTrust, whole.seconds / 4);
  Stretch rest{.bits = {}, .seconds = whole.seconds - first.seconds};
  for (int knot = 0; knot < SizeCurve::kKnots; ++knot)
    rest.bits[knot] = (whole.bits[knot] - first.bits[knot]) * (known[knot] + weight) / (first.bits[knot] + weight);
  return rest;
}

/// What a second of middling video takes.
SizeCurve middling_demand(const RateTarget& target) {
  SizeCurve demand;
  for (int knot = 0; knot < SizeCurve::kKnots; ++knot)
    demand[knot] = *target.bits_per_second * portable_exp2((target.qp - SizeCurve::qp_of(knot)) / kStepsPerHalving);
  return demand;
}

/// With no end in sight, the video is taken to go on in proportion to its length so far, and much as it has.
Stretch guessed_rest(const RateTarget& target, const Account& account, const Prospect& prospect, const Stretch& known) {
  const PlanningHorizon& horizon = target.low_delay ? kLowDelayHorizon : kPipeHorizon;
  const double seconds = std::clamp(horizon.share_of_past * known.seconds, horizon.least_seconds, kFurthestHorizon);

  constexpr double kSecondsToSettle = 2;
  const double settled = horizon.faith_in_mean * known.seconds / (known.seconds + kSecondsToSettle);
  const SizeCurve seen = known.bits * (settled / known.seconds) + account.demand_after(prospect) * (1 - settled);

  // An opening that needs next to no bits, such as black or a title, says next to nothing of what follows.
  constexpr double kSecondsOfDoubt = 0.1;
  const double doubt = kSecondsOfDoubt * *target.bits_per_second;
  const double unknown = doubt / (doubt + known.bits.at(target.qp));
  return {(seen * (1 - unknown) + middling_demand(target) * unknown) * seconds, seconds};
}

/// The bits by which a stream of `seconds` may be off before the quantiser moves.
double slack_bits(const RateTarget& target, const Account& account, const Prospect& prospect, bool is_surveyed,
                  double seconds) {
  const double due = *target.bits_per_second * account.seconds;
  // It is earned late, so that some is left for the surprises of the end.
  if (is_surveyed) return (target.is_exact ? kExactSlack : kSurveyedSlack) * due * account.seconds / seconds;
  if (target.low_delay) return 0;
  return (prospect.reaches_end ? kClosingPipeSlack : kPipeSlack) * due;
}

double qp_for(const SizeCurve& curve, double bits) {
  return finest_qp_that(kFinestQp, kCoarsestQp, [&](double qp) { return curve.at(qp) <= bits; });
}

}  // namespace

BitrateChoice qp_for_bitrate(const RateTarget& target, const Survey& survey, const Account& account,
                             const Prospect& prospect) {
  const Stretch view = in_view(account, prospect);
  const Stretch known{account.hindsight.bits() + view.bits, account.seconds + view.seconds};
  const int64_t known_frames = account.frames + std::ssize(prospect.frames);
  const bool is_surveyed = known_frames <= survey.frames();
  Stretch rest;
  if (!prospect.reaches_end) {
    rest = is_surveyed ? surveyed_rest(target, survey, known_frames, known.bits)
                       : guessed_rest(target, account, prospect, known);
  }

  double total = *target.bits_per_second * (known.seconds + rest.seconds);
  if (!is_surveyed && !prospect.reaches_end)
    total = std::min(total, account.bits + kFastestSpending * *target.bits_per_second * (view.seconds + rest.seconds));
  const double left = total - account.bits;
  const SizeCurve to_come = backlog_of(account, prospect) + view.bits + rest.bits;
  const double slack = slack_bits(target, account, prospect, is_surveyed, known.seconds + rest.seconds);
  const double qp = std::min(std::max(account.steady_qp, qp_for(to_come, left + slack)), qp_for(to_come, left - slack));

  const double ideal = qp_for(known.bits + rest.bits, total);
  return {std::clamp(qp, ideal - kMostStepsFiner, ideal + kMostStepsCoarser), left};
}

}  // namespace zoe
