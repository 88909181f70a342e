#include "encoder/lookahead/weigher.h"

#include <cmath>

namespace zoe {
namespace {

/// Importance is found again if the quantiser that it assumed is further off than this.
constexpr double kNominalQpTolerance = 3;

double within_users_range(double qp) { return std::clamp<double>(qp, 0, kMaxUserQp); }

Role role_of(const FrameHeader& header) {
  if (header.type != FrameType::kB) return header.type == FrameType::kI ? Role::kKey : Role::kAnchor;
  return header.is_reference ? Role::kReference : Role::kLeaf;
}

}  // namespace

Weigher::Weigher(const EncoderConfiguration& configuration, QpGuess guess)
    : configuration_(configuration),
      guess_(std::move(guess)),
      nominal_qp_(within_users_range(configuration.first_qp)) {}

void Weigher::weigh(std::span<const Seen> view, bool reaches_end,
                    std::span<const std::shared_ptr<PreparedFrame>> group) {
  std::vector<ImportanceMap> importance = importance_of(view);
  const auto forecast = std::make_shared<Forecast>(forecast_of(view, reaches_end, importance));
  if (guess_) {
    const double assumed = std::exchange(nominal_qp_, within_users_range(guess_(*forecast, group.size())));
    if (std::abs(nominal_qp_ - assumed) > kNominalQpTolerance && !has_cascade(configuration_)) {
      importance = importance_of(view);
      *forecast = forecast_of(view, reaches_end, importance);
    }
  }
  const double usual_bits = usual_bits_in(*forecast);
  for (size_t i = 0; i < group.size(); ++i) {
    group[i]->importance = std::move(importance[i]);
    group[i]->forecast = forecast;
    group[i]->place_in_forecast = i;
    group[i]->nominal_qp = nominal_qp_;
    group[i]->usual_bits = usual_bits;
  }
}

std::vector<ImportanceMap> Weigher::importance_of(std::span<const Seen> view) {
  const Geometry& geometry = configuration_.geometry();
  const double qp = configuration_.leaf_qp(nominal_qp_);
  if (has_cascade(configuration_)) return {cascade_.weigh_next(geometry, *view.front().analysis, qp)};
  if (!configuration_.uses(Tool::kImportance)) return std::vector<ImportanceMap>(view.size());
  std::vector<const FrameAnalysis*> analyses;
  for (const Seen& frame : view) analyses.push_back(frame.analysis.get());
  return propagate_importance(geometry, analyses, qp);
}

Forecast Weigher::forecast_of(std::span<const Seen> view, bool reaches_end,
                              std::span<const ImportanceMap> importance) const {
  Forecast forecast{.frames = {}, .reaches_end = reaches_end};
  for (size_t i = 0; i < view.size(); ++i) {
    const FrameAnalysis& analysis = *view[i].analysis;
    FrameForecast& frame = forecast.frames.emplace_back(forecast_sizes(configuration_, analysis, importance[i]));
    frame.role = role_of(analysis.header());
    frame.seconds = view[i].seconds;
    if (has_cascade(configuration_)) cascade_.amend(frame);
  }
  return forecast;
}

double Weigher::usual_bits_in(const Forecast& forecast) {
  double sum = 0;
  for (const FrameForecast& frame : forecast.frames) sum += kEmptyFrameBits + frame.novel.at(nominal_qp_);
  if (!configuration_.settings.low_delay) return sum / static_cast<double>(forecast.frames.size());
  // The view is one frame, so the past has to stand in for the rest.
  constexpr double kRecentFrames = 8;
  constexpr double kShareOfKeyFrame = 0.12;
  const bool is_key = forecast.frames.front().role == Role::kKey;
  return recent_bits_ = is_key ? kShareOfKeyFrame * sum : recent_bits_ + (sum - recent_bits_) / kRecentFrames;
}

}  // namespace zoe
