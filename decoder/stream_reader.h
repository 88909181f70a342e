#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "decoder/frame_sequencer.h"
#include "decoder/unit_reader.h"

namespace zoe {

/// Turns bytes into frames, and checks that they are all there. After damage it goes on with whatever can be placed or,
/// if strict, stops.
class StreamReader {
 public:
  explicit StreamReader(const StreamLimits& limits = {}, bool strict = false,
                        const std::optional<StreamEntry>& start = {});

  void send(std::span<const uint8_t> bytes) {
    if (!closed_) units_.send(bytes);
  }
  void finish() { units_.finish(); }

  /// Nothing means that more bytes are needed or, if finished, that the stream is over.
  std::optional<StreamEvent> next();

  bool finished() const { return units_.finished() || closed_; }
  /// That of the last frame given.
  const std::optional<SequenceHeader>& sequence() const { return sequencer_.sequence(); }
  /// Where the last frame given starts in the stream.
  int64_t position() const { return given_.start; }
  /// The same with a key frame's sequence header. If next() gave nothing: where the next frame may start at the
  /// earliest.
  int64_t packet_position() const { return given_.start == last_header_.end ? last_header_.start : given_.start; }
  int64_t unread_position() const { return given_.end; }
  /// The display index at which the current one of joined streams starts.
  int64_t stream_start() const { return sequencer_.stream_start(); }
  int64_t header_bytes() const { return header_bytes_; }
  std::vector<std::string> take_faults() { return std::exchange(faults_, {}); }

 private:
  struct Extent {
    int64_t start = 0;
    int64_t end = 0;
  };

  struct HeldUnit {
    UnitKind kind = UnitKind::kFrame;
    Readings readings;
    bool is_intact = true;
    Extent extent;
  };

  /// Returns whether it could do anything without more bytes.
  bool advance();
  UnitLimits unit_limits() const;
  void note_damage(const Damage& damage);
  void accept(HeldUnit unit);
  void accept_sequence_header(std::span<const uint8_t> payload);
  void accept_slice(HeldUnit unit);
  std::optional<SliceHeader> header_of(const HeldUnit& unit) const;
  bool continues_frame(const HeldUnit& unit) const;
  void finish_frame();
  void accept_end(std::span<const uint8_t> payload);
  void close();
  void check_picture_is_paid_for(int64_t bytes) const;
  void note_fault(const char* what);
  void note_fault(const std::string& what, int64_t position);

  StreamLimits limits_;
  bool strict_;
  UnitReader units_;
  FrameSequencer sequencer_;
  std::optional<HeldUnit> held_;      ///< Read, but not yet accepted.
  std::optional<FramePacket> frame_;  ///< While more of its slices may come.
  Extent given_;
  Extent last_header_{-1, -1};
  bool closed_ = false;
  bool is_recovering_ = false;  ///< Further faults are of a piece with the last, and not reported.
  int64_t header_bytes_ = 0;
  std::vector<std::string> faults_;
  std::string first_bad_header_;
};

}  // namespace zoe
