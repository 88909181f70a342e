#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "common/stream/frame_header.h"
#include "common/stream/framing.h"
#include "common/stream/sequence_header.h"

namespace zoe {

/// A frame that passed its checksum and whose references all did too.
struct FramePacket {
  FrameHeader header;  ///< Its display index counts from the start of the first of any joined streams.
  std::vector<uint8_t> payload;
  int64_t coding_index = 0;
  size_t bytes = 0;
  bool starts_afresh = false;  ///< A key frame before which nothing can be referred to.
};

/// Says that no frame before `display_index` is still to come, so any that has not come is lost.
struct Horizon {
  int64_t display_index = 0;
};

using StreamEvent = std::variant<FramePacket, Horizon>;

/// Cuts bytes into frames. After damage it skips to the next key frame.
class StreamReader {
 public:
  void send(std::span<const uint8_t> bytes);
  void finish() { finished_ = true; }

  /// Nothing means that more bytes are needed or, after finish(), that the stream is over.
  std::optional<StreamEvent> next();

  bool finished() const { return finished_; }
  /// That of the last frame given.
  const std::optional<SequenceHeader>& sequence() const { return sequence_; }
  int64_t header_bytes() const { return header_bytes_; }
  std::vector<std::string> take_faults() { return std::exchange(faults_, {}); }

 private:
  std::span<const uint8_t> unread() const { return std::span(buffer_).subspan(consumed_); }
  std::optional<StreamEvent> accept(const Unit& unit);
  void accept_sequence_header(const Unit& unit);
  std::optional<StreamEvent> accept_frame(const Unit& unit);
  std::optional<StreamEvent> accept_end(const Unit& unit);
  std::optional<StreamEvent> close();
  void lose_sync(const std::string& what);
  void skip_to_next_tag();

  std::vector<uint8_t> buffer_;
  size_t consumed_ = 0;
  int64_t discarded_ = 0;  ///< Bytes of the stream before the buffer.
  bool finished_ = false;
  bool closed_ = false;

  std::optional<SequenceHeader> sequence_;
  bool in_sync_ = true;         ///< False from damage until the next sequence header.
  bool inside_stream_ = false;  ///< Between a sequence header and the end marker.
  bool is_fresh_ = true;        ///< No frame has come since the start or since damage.
  uint64_t position_ = 0;       ///< Frames since the sequence header.
  int64_t base_ = 0;            ///< The display index at which the current stream starts.
  int64_t anchor_ = -1;         ///< The display index of the last I or P frame.
  int64_t previous_anchor_ = -1;
  int64_t b_frames_due_ = 0;
  int64_t first_decodable_ = 0;
  int64_t frames_read_ = 0;
  int64_t header_bytes_ = 0;
  std::vector<std::string> faults_;
};

}  // namespace zoe
