#include "encoder/rate/buffer_plan.h"

namespace zoe {
namespace {

constexpr double kBufferReserve = 0.1;
/// Video like the recent frames should leave the buffer this full, after as long again as the buffer lasts.
constexpr double kRestingFullness = 0.5;
/// Sharpening can wait. With nothing in view, this much is kept for the next change of picture, though a small buffer
/// may still spend what refills in a moment.
constexpr double kKeptWhileSharpening = 0.7;
constexpr double kMomentInSeconds = 0.2;

double kept_while_sharpening(const Buffer& buffer) {
  return std::min(kKeptWhileSharpening * buffer.size(), buffer.size() - kMomentInSeconds * buffer.bits_per_second());
}

bool buffer_holds(const Account& account, const Prospect& prospect, const SizeCurve& later_demand, double qp) {
  SizeModel model = account.model;
  Buffer buffer = account.buffer;
  double surprise = prospect.surprise;
  for (const FrameForecast& frame : prospect.frames) {
    const double bits = model.bits(frame, qp) * std::exchange(surprise, 1);
    if (bits > usable_bits(buffer)) return false;
    const bool is_blind = prospect.frames.size() == 1 && !prospect.reaches_end;
    if (is_blind && model.sharpens(frame, qp) && buffer.fullness() - bits < kept_while_sharpening(buffer)) return false;
    buffer.take(bits, frame.seconds);
    // Once it is full again, nothing saved now can help the frames that follow.
    if (buffer.is_full()) return true;
    model.pass(frame, qp);
  }
  if (prospect.reaches_end) return true;
  const double gain = buffer.size() * (1 - later_demand.at(qp) / buffer.bits_per_second());
  return buffer.fullness() + gain >= kRestingFullness * buffer.size();
}

/// Whether the next frame is a B frame of a still picture, shortly before an anchor. Whatever it took to look sharper
/// than its references would be lost with it, and missing for that anchor.
bool would_rob_anchor(const Prospect& prospect, double qp) {
  constexpr size_t kShortly = 4;
  constexpr double kStillShare = 0.02;
  const auto is_anchor = [](const FrameForecast& frame) { return frame.role <= Role::kAnchor; };
  const FrameForecast& frame = prospect.frames.front();
  return !is_anchor(frame) && frame.novel.at(qp) < kStillShare * frame.inherited.at(qp) &&
         std::ranges::any_of(prospect.frames.first(std::min(kShortly, prospect.frames.size())), is_anchor);
}

}  // namespace

double qp_for_buffer(const Account& account, const Prospect& prospect, double wanted_qp) {
  if (!account.buffer.is_limited()) return wanted_qp;
  if (would_rob_anchor(prospect, wanted_qp)) wanted_qp = std::max(wanted_qp, account.anchor_qp);
  const SizeCurve later_demand = account.demand_after(prospect);
  return finest_qp_that(wanted_qp, kEmergencyQp,
                        [&](double qp) { return buffer_holds(account, prospect, later_demand, qp); });
}

double usable_bits(const Buffer& buffer) {
  return std::max(buffer.fullness() - kBufferReserve * buffer.size(), buffer.fullness() / 2);
}

}  // namespace zoe
