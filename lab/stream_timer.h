#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>

#include "decoder/stream_reader.h"
#include "lab/stream_leap.h"
#include "media/times/frame_times.h"

namespace zoe {

/// Finds each frame's time from those of a container's packets.
///
/// An I or P frame and the B frames that follow it in the stream share out their packets' times in display order. The
/// frames are numbered as the decoder numbers them, so the times still fit after packets are lost.
class StreamTimer {
 public:
  /// Fills `times`, which must outlive the timer. Frames that a leap has passed share the time before it evenly.
  StreamTimer(FrameTimes& times, const StreamLimits& limits, const std::optional<StreamLeap>& leap)
      : times_(times),
        reader_(limits, false, leap ? std::optional(StreamEntry{leap->key}) : std::nullopt),
        leap_(leap) {}

  void add(std::span<const uint8_t> packet, std::optional<double> time);
  void finish(std::optional<double> end_time);

 private:
  struct Packet {
    int64_t end = 0;  ///< In the stream.
    std::optional<double> time;
  };

  /// An I or P frame, and the B frames that are shown just before it.
  struct Group {
    int64_t first_frame = 0;
    int64_t anchor = 0;
    bool is_key = false;
    size_t intact_packets = 1;  ///< Before any hole.
    bool has_hole = false;
  };

  void read_events();
  /// The group, and whatever could not be decoded after it, is `packets` long and ends before `next_frame`.
  void close_group(size_t packets, int64_t next_frame);
  void time_group(const Group& group, size_t packets, int64_t next_frame);

  FrameTimes& times_;
  StreamReader reader_;
  std::optional<StreamLeap> leap_;
  int64_t bytes_ = 0;
  std::deque<Packet> packets_;  ///< From the open group's first.
  std::optional<Group> group_;
  int64_t horizon_ = 0;
  bool has_failed_ = false;
  bool is_whole_ = true;
};

}  // namespace zoe
