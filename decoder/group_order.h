#pragma once

#include <bitset>
#include <cstdint>
#include <vector>

#include "common/stream/frame_header.h"

namespace zoe {

/// Follows the order of frames in a stream that is not resilient, and guesses the headers of those that are lost.
///
/// A header says only how far its frame is from the last anchor, so losses cannot be counted. Each guess is the fewest
/// frames that would fit, and the next key frame makes up the difference.
class GroupOrder {
 public:
  using Lost = std::vector<FrameHeader>;

  /// Whether every B frame before the last anchor has come.
  bool is_complete() const { return due_.none(); }
  bool expects(const FrameHeader& header) const {
    return header.type == FrameType::kB ? due_[header.gap] : is_complete();
  }

  void add(const FrameHeader& header);

  /// Adds the frames that must have come before a P or B frame, and gives them. `lacks_key` if one is a key frame.
  Lost lose_before(const FrameHeader& header, bool lacks_key);
  /// The same for the rest of the group and, if they fit in one more, the frames up to a display index.
  Lost lose_until(int64_t display_index);

 private:
  void lose_anchor(FrameType type, int span, Lost& lost);
  /// Without a `next`, all that are due.
  void lose_b_frames(const FrameHeader* next, Lost& lost);
  std::vector<FrameHeader> b_frames_of(int span) const;
  int least_span_for(const FrameHeader& header) const;

  int64_t anchor_ = -1;
  int span_ = 1;
  std::bitset<kMaxReorder + 1> due_;  ///< The B frames, by their gap.
  bool is_flat_ = false;              ///< B frames have lately formed no pyramid.
  int past_references_ = 1;
  int future_references_ = 1;
};

}  // namespace zoe
