#include "media/times/frame_times.h"

#include <algorithm>
#include <cmath>

namespace zoe {
namespace {

/// Times that have been through Matroska or FLV are rounded to this, whatever holds them now.
constexpr double kMillisecond = 0.001;
/// No clock runs for three centuries, and beyond that a double would lose the steps between frames.
constexpr double kLatestTime = 1e10;

}  // namespace

FrameTimes::FrameTimes(double period, double tick)
    : period_(period),
      rounding_(std::min(1.1 * std::max(tick, kMillisecond), std::max(period / 2, 0.55 * kMillisecond))) {}

void FrameTimes::add(std::optional<double> stamp, std::optional<double> duration) {
  const double time = repaired(stamp);
  if (size() == 0) first_time_ = time;
  const double drift = std::abs(time - even_time(size()));
  is_variable_ |= drift > std::max(period_ / 4, rounding_);
  if (later_times_.empty() && drift < rounding_) {
    ++even_frames_;
  } else {
    later_times_.push_back(time);
  }
  stated_duration_ = duration > 0 ? duration : std::nullopt;
}

double FrameTimes::repaired(std::optional<double> stamp) {
  if (stamp && std::abs(*stamp) > kLatestTime) stamp.reset();
  if (size() == 0) {
    last_stamp_ = stamp;
    return stamp.value_or(0);
  }
  const double last = time_of(size() - 1);
  repeats_ = stamp == last_stamp_ ? repeats_ + 1 : 0;
  last_stamp_ = stamp;
  const bool clock_stands_still = repeats_ > 1;
  if (!stamp || clock_stands_still) return last + stated_duration_.value_or(period_);
  // A frame that is out of order gets so short a step that those after it are soon back at their own times.
  const double short_step = std::min(kMillisecond, period_ / 2);
  return *stamp > last + short_step / 100 ? *stamp : last + short_step;
}

void FrameTimes::add_up_to(int64_t frame, double stamp) {
  if (frame < size()) return;
  if (size() == 0 && frame > 0) add(stamp - static_cast<double>(frame) * period_);
  while (size() < frame) {
    const double last = time_of(size() - 1);
    add(last + (stamp - last) / static_cast<double>(frame - size() + 1));
  }
  add(stamp);
}

void FrameTimes::end_at(double time) {
  if (!later_times_.empty() && time > later_times_.back()) stated_duration_ = time - later_times_.back();
}

double FrameTimes::time_of(int64_t frame) const {
  if (frame < even_frames_ || size() == 0) return even_time(frame);
  if (frame < size()) return later_times_[frame - even_frames_];
  const double last = later_times_.empty() ? even_time(even_frames_ - 1) : later_times_.back();
  return last + last_duration() + static_cast<double>(frame - size()) * period_;
}

double FrameTimes::duration_of(int64_t frame) const {
  if (frame + 1 < even_frames_ || frame >= size()) return period_;
  return frame + 1 < size() ? time_of(frame + 1) - time_of(frame) : last_duration();
}

double FrameTimes::last_duration() const {
  if (later_times_.empty()) {
    // A last picture may be held, but a shorter duration is the mark of a cut or of a careless muxer.
    return stated_duration_ > period_ + rounding_ ? *stated_duration_ : period_;
  }
  const double before = size() - 2 < even_frames_ ? even_time(size() - 2) : later_times_[later_times_.size() - 2];
  return stated_duration_.value_or(later_times_.back() - before);
}

}  // namespace zoe
