#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>

#include "common/stream/limits.h"
#include "common/stream/reference_tracker.h"
#include "common/stream/sequence_header.h"
#include "decoder/frame_ledger.h"
#include "decoder/group_order.h"
#include "decoder/settings.h"
#include "decoder/stream_events.h"

namespace zoe {

/// Gives each frame its place in the output, stands others in for those that are lost, and knows which are exact.
class FrameSequencer {
 public:
  /// What was wrong, to follow "the stream"; or null.
  using Fault = const char*;

  FrameSequencer(const StreamLimits& limits, const std::optional<StreamEntry>& start);

  /// Each of these may add events.
  Fault add_sequence_header(const SequenceHeader& header);
  /// The frame's display index must count from the start of its own stream.
  Fault add_frame(FramePacket packet);
  /// `frames` is what the end marker says.
  Fault add_end(int64_t frames);
  /// The bytes have run out.
  void close(bool conceals);

  /// Says that bytes were passed over, in which frames may have been.
  void note_loss();

  bool has_event() const { return !events_.empty(); }
  std::optional<StreamEvent> take_event();
  void drop_events() { events_.clear(); }

  const std::optional<SequenceHeader>& sequence() const { return sequence_; }
  /// Between a sequence header and the end marker.
  bool is_inside_stream() const { return inside_stream_; }
  /// Whether reading started within a stream, and has met no frame to start at.
  bool awaits_entry() const { return entry_.has_value(); }
  /// Whether there is no frame yet that could be referred to.
  bool is_fresh() const { return is_fresh_; }
  /// The display index at which the current one of joined streams starts.
  int64_t stream_start() const { return base_; }
  /// The display index of the last I or P frame, from there.
  int64_t anchor_in_stream() const { return anchor_ - base_; }
  /// Whether a frame can be next without any having been lost.
  bool expects(const FrameHeader& header) const;
  /// Whether an end marker with this count leaves frames to be made up.
  bool lacks_frames(int64_t frames) const { return lost_before_end(frames) > 0; }

 private:
  struct Exactness {
    bool whole = false;
    bool clean = false;  ///< Of the superblocks that a gradual refresh has reached.
  };
  using Tracker = ReferenceTracker<std::shared_ptr<Exactness>>;

  bool is_resilient() const { return sequence_.value().is_resilient(); }
  bool is_whole(const FramePacket& packet) const;
  bool is_usable(const FramePacket& packet) const;
  void enter_at(const FrameHeader& header);
  void place_entry(FrameHeader& header);
  void place_listed(const FrameHeader& header);
  void place_chained(FrameHeader& header);
  int64_t lost_before_end(int64_t frames) const;
  void lose_until(int64_t display_index);
  void lose(const std::vector<FrameHeader>& headers);
  void give(FramePacket packet);
  Exactness judge(const FramePacket& packet, const std::vector<Tracker::Entry>& references) const;
  void note_fault(Fault fault);

  StreamLimits limits_;
  std::optional<StreamEntry> entry_;
  std::optional<SequenceHeader> sequence_;
  std::deque<StreamEvent> events_;
  Fault fault_ = nullptr;  ///< The first of the current call.

  bool inside_stream_ = false;
  bool key_is_due_ = false;
  bool is_fresh_ = true;
  int64_t base_ = 0;
  int64_t anchor_ = -1;
  int64_t first_decodable_ = 0;
  int64_t frames_read_ = 0;
  Tracker tracker_;
  FrameLedger ledger_;

  // These serve only streams that are not resilient.
  GroupOrder order_;
  bool may_have_lost_ = false;  ///< Since the last frame.
  int64_t doubted_until_ = 0;   ///< Frames shown before this follow a fault, with no key frame between.
  int64_t guessed_frames_ = 0;  ///< Since the last key frame.
  int64_t shown_until_ = -1;    ///< Where guesses have run past a key frame: the last place that they took.
};

}  // namespace zoe
