#include "encoder/rate/account.h"

namespace zoe {
namespace {

/// In frames, since it is the pattern of fine and coarse frames that has to be evened out.
constexpr double kDemandSpan = 96;
constexpr double kLowDelayDemandSpan = 24;

/// In low delay a key frame is all that is known of a new shot. The frames after it are taken to be like those before
/// it, within these shares of its bits.
constexpr double kLeastShareOfKeyFrame = 0.01;
constexpr double kUsualShareOfKeyFrame = 0.06;
constexpr double kMostShareOfKeyFrame = 0.25;

}  // namespace

void RecentDemand::add(const FrameForecast& frame, const SizeCurve& bits) {
  if (low_delay_ && frame.role == Role::kKey) {
    const SizeCurve before = seconds_ > 0 ? bits_per_second() * frame.seconds : bits * kUsualShareOfKeyFrame;
    for (int knot = 0; knot < SizeCurve::kKnots; ++knot)
      bits_[knot] = std::clamp(before[knot], kLeastShareOfKeyFrame * bits[knot], kMostShareOfKeyFrame * bits[knot]);
    seconds_ = frame.seconds;
    return;
  }
  const double memory = 1 - 1 / (low_delay_ ? kLowDelayDemandSpan : kDemandSpan);
  bits_ = bits_ * memory + bits;
  seconds_ = seconds_ * memory + frame.seconds;
}

void Account::add(const FrameForecast& frame, double qp, double frame_bits) {
  const SizeCurve curve = model.curve_through(frame, qp, frame_bits);
  hindsight.add(frame, curve);
  recent.add(frame, curve);
  model.pass(frame, qp);
  if (frame.role <= Role::kAnchor) anchor_qp = qp;
  buffer.take(frame_bits, frame.seconds);
  ++frames;
  seconds += frame.seconds;
  bits += frame_bits;
}

SizeCurve Account::demand_after(const Prospect& prospect) const {
  RecentDemand demand = recent;
  for (const FrameForecast& frame : prospect.frames) demand.add(frame, model.curve(frame, steady_qp));
  return demand.bits_per_second();
}

}  // namespace zoe
