#pragma once

#include <algorithm>
#include <cstdint>

#include "media/times/frame_times.h"

namespace zoe {

/// In seconds.
struct PacketTimes {
  double time = 0;
  double duration = 0;
  /// No later packet of the track has an earlier time than this.
  double decode_time = time;
};

/// Gives times to video packets, which come in coding order.
///
/// The nth packet has the time of the nth displayed frame, since a Zoetrope stream has its display order within itself
/// and tools mangle the reordered times of a codec that they do not know. But seeking goes by key packets, so each of
/// those has its own frame's time, and the B frames that lead it (an open GOP) take the times that are left.
class VideoStamper {
 public:
  /// `frames` must outlive the stamper. The first packet is of `first_frame`.
  VideoStamper(const FrameTimes& frames, int64_t first_frame) : frames_(frames), first_frame_(first_frame) {}

  /// On the clock of `frames`. `display_index` counts from the first frame.
  PacketTimes stamp(int64_t display_index, bool is_key) {
    const int64_t slot = packets_++;
    if (is_key) last_key_ = display_index;
    const int64_t frame = is_key ? display_index : slot - (slot <= last_key_ ? 1 : 0);
    return {time_of(frame), frames_.duration_of(source_frame(frame)), time_of(std::min(frame, slot))};
  }

  double time_of(int64_t display_index) const { return frames_.time_of(source_frame(display_index)); }
  bool can_foresee(int64_t display_index) const {
    return !frames_.is_variable() || source_frame(display_index) < frames_.size();
  }
  /// Of the frames stamped so far.
  double end() const { return time_of(packets_); }

 private:
  int64_t source_frame(int64_t display_index) const {
    return first_frame_ + std::min(display_index, INT64_MAX - first_frame_);
  }

  const FrameTimes& frames_;
  int64_t first_frame_;
  int64_t packets_ = 0;
  int64_t last_key_ = -1;
};

}  // namespace zoe
