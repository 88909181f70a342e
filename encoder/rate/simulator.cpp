#include "encoder/rate/simulator.h"

#include <deque>

#include "encoder/rate/rate_control.h"

namespace zoe {
namespace {

/// Gives each frame the forecast that the lookahead would: its own group, and whole groups after it.
class ReplayedLookahead {
 public:
  ReplayedLookahead(std::span<const RecordedFrame> frames, bool low_delay, size_t planned_ahead)
      : frames_(frames), low_delay_(low_delay), planned_ahead_(low_delay ? 0 : planned_ahead) {}

  FramePlan plan(size_t index, RateControl& control) {
    if (index < group_start_ || index >= group_end_) look_from(index);
    return control.plan(forecast_, index - group_start_);
  }

 private:
  bool starts_group(size_t index) const {
    return low_delay_ || index == 0 || index >= frames_.size() || frames_[index].forecast.role <= Role::kAnchor;
  }

  size_t next_group(size_t index) const {
    while (!starts_group(index)) ++index;
    return index;
  }

  void look_from(size_t index) {
    for (group_start_ = index; !starts_group(group_start_);) --group_start_;
    group_end_ = next_group(index + 1);
    const size_t end = next_group(group_end_ + planned_ahead_);
    forecast_ = std::make_shared<Forecast>();
    for (size_t i = group_start_; i < std::min(end, frames_.size()); ++i)
      forecast_->frames.push_back(frames_[i].forecast);
    forecast_->reaches_end = !low_delay_ && end >= frames_.size();
  }

  std::span<const RecordedFrame> frames_;
  bool low_delay_;
  size_t planned_ahead_;
  size_t group_start_ = 0;
  size_t group_end_ = 0;
  std::shared_ptr<Forecast> forecast_;
};

}  // namespace

Simulation simulate(const RateTarget& target, std::span<const RecordedFrame> frames, const SimulatedEncoder& encoder) {
  const auto survey = std::make_shared<Survey>(target.buffer);
  if (encoder.surveys) {
    for (const RecordedFrame& frame : frames) survey->add(frame.forecast);
  }
  RateControl control(target, survey);
  ReplayedLookahead lookahead(frames, target.low_delay, encoder.planned_ahead);
  Simulation result;
  std::deque<FramePlan> under_way;
  while (result.frames.size() < frames.size()) {
    const size_t next = result.frames.size() + under_way.size();
    if (next < frames.size() && under_way.size() < encoder.most_under_way && control.can_plan()) {
      under_way.push_back(lookahead.plan(next, control));
      continue;
    }
    const double qp = under_way.front().qp;
    const FrameOutcome outcome{qp, frames[result.frames.size()].bits.at(qp)};
    if (const std::optional<FramePlan> retry = control.review(outcome)) {
      under_way = {*retry};
      ++result.retries;
    } else {
      under_way.pop_front();
      result.frames.push_back(outcome);
    }
  }
  result.warnings = control.warnings();
  return result;
}

}  // namespace zoe
