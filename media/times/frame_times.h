#pragma once

#include <cstdint>
#include <deque>
#include <optional>

namespace zoe {

/// When each frame of a video is shown, in seconds. Whatever the source says, the times rise, and those of a constant
/// rate are exact. Such frames take no memory.
class FrameTimes {
 public:
  /// `period` is 1 / frame rate, and `tick` the step to which the source has rounded its times.
  explicit FrameTimes(double period, double tick = 0);
  FrameTimes() : FrameTimes(1) {}

  /// Adds the next frame, with whichever of its time and its duration the source states.
  void add(std::optional<double> stamp, std::optional<double> duration = {});
  /// Adds the frames up to this one. Those before it, of which nothing is known, share the time evenly.
  void add_up_to(int64_t frame, double stamp);
  /// Says how long the last frame so far is shown, unless the rate is constant.
  void end_at(double time);

  int64_t size() const { return even_frames_ + std::ssize(later_times_); }
  /// Frames that have not been added follow the last.
  double time_of(int64_t frame) const;
  /// Until the next frame. Always positive.
  double duration_of(int64_t frame) const;
  /// Whether a frame is so far from its place at the constant rate that a viewer could tell.
  bool is_variable() const { return is_variable_; }

 private:
  double even_time(int64_t frame) const { return first_time_ + static_cast<double>(frame) * period_; }
  double repaired(std::optional<double> stamp);
  double last_duration() const;

  double period_;
  double rounding_;
  double first_time_ = 0;
  int64_t even_frames_ = 0;  ///< At the start, one period apart.
  std::deque<double> later_times_;
  std::optional<double> stated_duration_;  ///< Of the last frame.
  std::optional<double> last_stamp_;
  int repeats_ = 0;  ///< Of that stamp.
  bool is_variable_ = false;
};

}  // namespace zoe
