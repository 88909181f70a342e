#include "encoder/rate/size_model.h"

namespace zoe {
namespace {

/// What is left of a piece of evidence after each further one, by role.
constexpr std::array<double, kRoles> kShotMemory{0, 0.6, 0.9, 0.9};
constexpr std::array<double, kRoles> kRoleMemory{0.9, 0.98, 0.995, 0.995};
constexpr double kOverallMemory = 0.998;
/// A wilder lesson could forbid the very frames that would put it right.
constexpr double kLargestCorrection = 5;
/// A frame leaves its references' error alone unless it is at least this much finer than they are.
constexpr double kRefinementThreshold = 1.5;

}  // namespace

void SizeModel::Evidence::add(double real_bits, double forecast_bits, double memory) {
  real = real * memory + real_bits;
  forecast = forecast * memory + forecast_bits;
}

double SizeModel::refining_qp(const FrameForecast& frame) const {
  return held_qp_ - frame.qp_offset - kRefinementThreshold;
}

double SizeModel::refinement_bits(const FrameForecast& frame, double qp) const {
  return qp < refining_qp(frame) ? frame.inherited.at(qp) - frame.inherited.at(refining_qp(frame)) : 0;
}

double SizeModel::forecast_bits(const FrameForecast& frame, double qp) const {
  return frame.novel.at(qp) + refinement_bits(frame, qp);
}

SizeCurve SizeModel::backlog(const FrameForecast& frame) const {
  const double to_anchor = frame.role == Role::kAnchor ? 0 : anchor_qp_offset_ - frame.qp_offset;
  SizeCurve bits;
  for (int knot = 0; knot < SizeCurve::kKnots; ++knot)
    bits[knot] = refinement_bits(frame, SizeCurve::qp_of(knot) + to_anchor);
  return bits * std::min(overall_.ratio(1, kEmptyFrameBits), kLargestCorrection);
}

bool SizeModel::sharpens(const FrameForecast& frame, double qp) const {
  constexpr double kMostNovelShare = 0.25;
  const bool is_mostly_inherited = frame.novel.at(qp) < kMostNovelShare * frame.inherited.at(qp);
  return frame.role != Role::kKey && is_mostly_inherited && qp + frame.qp_offset < held_qp_;
}

// Narrower evidence overrules wider evidence as it grows large beside the frame in question.
double SizeModel::correction(Role role, double forecast) const {
  const double weight = forecast + kEmptyFrameBits;
  const auto index = static_cast<size_t>(role);
  const double ratio = in_shot_[index].ratio(by_role_[index].ratio(overall_.ratio(1, weight), 2 * weight), weight / 2);
  return std::min(ratio, kLargestCorrection);
}

double SizeModel::bits(const FrameForecast& frame, double qp) const {
  const double forecast = forecast_bits(frame, qp);
  return empty_frame_bits_ + forecast * correction(frame.role, forecast);
}

SizeCurve SizeModel::curve(const FrameForecast& frame, double qp) const {
  return SizeCurve(empty_frame_bits_) + frame.novel * correction(frame.role, frame.novel.at(qp));
}

SizeCurve SizeModel::curve_through(const FrameForecast& frame, double qp, double bits) const {
  // Bits that the forecast cannot account for went on refining the references, which is done only once.
  const double factor = std::min(bits / (empty_frame_bits_ + forecast_bits(frame, qp)), kLargestCorrection);
  return SizeCurve(empty_frame_bits_ * std::min(factor, 1.0)) + frame.novel * factor;
}

void SizeModel::learn(const FrameForecast& frame, double qp, double bits) {
  const double forecast = forecast_bits(frame, qp);
  if (forecast < kEmptyFrameBits / 2 && bits < 4 * empty_frame_bits_) {
    constexpr double kEmptyFramesRemembered = 16;
    empty_frame_bits_ += (std::max(bits - forecast, bits / 2) - empty_frame_bits_) / kEmptyFramesRemembered;
    return;
  }
  const double real = std::max(bits - empty_frame_bits_, 0.0);
  const auto role = static_cast<size_t>(frame.role);
  overall_.add(real, forecast, kOverallMemory);
  by_role_[role].add(real, forecast, kRoleMemory[role]);
  in_shot_[role].add(real, forecast, kShotMemory[role]);
}

void SizeModel::pass(const FrameForecast& frame, double qp) {
  const double coded_qp = qp + frame.qp_offset;
  if (frame.role == Role::kKey) {
    in_shot_ = {};
    held_qp_ = coded_qp;
  } else if (frame.role == Role::kAnchor) {
    // Coarser frames wear the references' quality down only as fast as they replace the picture.
    const double novel = frame.novel.at(qp);
    const double replaced = std::min(novel / (frame.inherited.at(qp) + kEmptyFrameBits), 1.0);
    held_qp_ += (coded_qp - held_qp_) * (qp < refining_qp(frame) ? 1 : replaced);
  }
  if (frame.role <= Role::kAnchor) anchor_qp_offset_ = frame.qp_offset;
}

}  // namespace zoe
