#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "common/frame_info.h"
#include "common/stream/limits.h"
#include "common/stream/picture_hash.h"
#include "common/stream/reference_tracker.h"
#include "common/stream/sequence_header.h"
#include "decoder/settings.h"
#include "decoder/unit_reader.h"

namespace zoe {

/// A frame that passed its checksum and whose references all did too.
struct FramePacket {
  FrameHeader header;  ///< Its display index counts from the start of the first of any joined streams.
  FrameInfo info;
  std::vector<uint8_t> payload;
  std::optional<PictureHash> hash;
  bool starts_afresh = false;  ///< A key frame before which nothing can be referred to.
};

/// Says that no frame before `display_index` is still to come, so any that has not come is lost.
struct Horizon {
  int64_t display_index = 0;
};

/// An intact B frame that refers to what came before the key frame at which reading began or recovered.
struct LeadingFrame {
  FrameHeader header;
};

using StreamEvent = std::variant<FramePacket, LeadingFrame, Horizon>;

/// Turns bytes into frames, and checks that they are all there. After damage it skips to the next key frame or, if
/// strict, stops.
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
  const std::optional<SequenceHeader>& sequence() const { return sequence_; }
  /// Where the last frame given starts in the stream.
  int64_t position() const { return units_.position(); }
  /// The same with a key frame's sequence header. If next() gave nothing: where the next frame may start at the
  /// earliest.
  int64_t packet_position() const { return open_header_.value_or(position()); }
  int64_t unread_position() const { return units_.unread_position(); }
  /// The display index at which the current one of joined streams starts.
  int64_t stream_start() const { return base_; }
  int64_t header_bytes() const { return header_bytes_; }
  std::vector<std::string> take_faults() { return std::exchange(faults_, {}); }

 private:
  UnitLimits unit_limits() const;
  std::optional<StreamEvent> accept(const Unit& unit);
  void accept_sequence_header(const Unit& unit);
  std::optional<StreamEvent> accept_frame(const Unit& unit);
  bool is_expected(const FrameHeader& header) const;
  void enter_at(const FrameHeader& header);
  void place_key_frame(FrameHeader& header);
  FrameInfo track(const FrameHeader& header);
  std::optional<StreamEvent> accept_end(const Unit& unit);
  std::optional<StreamEvent> close();
  void check_picture_is_paid_for(int64_t bytes) const;
  void note_fault(const std::string& what);

  enum class Expected : uint8_t { kHeader, kKeyFrame, kOtherFrame };

  StreamLimits limits_;
  bool strict_;
  UnitReader units_;
  bool closed_ = false;
  std::optional<StreamEntry> entry_;    ///< Until the first key frame, if reading starts within a stream.
  std::optional<int64_t> open_header_;  ///< Where the sequence header is, until the unit after its key frame.

  std::optional<SequenceHeader> sequence_;
  Expected expected_ = Expected::kHeader;
  bool inside_stream_ = false;                 ///< Between a sequence header and the end marker.
  bool is_recovering_ = false;                 ///< From a fault until the next key frame or end marker.
  bool is_fresh_ = true;                       ///< No earlier frame can be referred to.
  int64_t base_ = 0;                           ///< The display index at which the current stream starts.
  int64_t anchor_ = -1;                        ///< The display index of the last I or P frame.
  std::bitset<kMaxReorder + 1> b_frames_due_;  ///< By their gap.
  int64_t first_decodable_ = 0;
  ReferenceTracker<std::monostate> tracker_;
  int64_t frames_read_ = 0;
  int64_t header_bytes_ = 0;
  std::vector<std::string> faults_;
  std::string first_bad_header_;
};

}  // namespace zoe
