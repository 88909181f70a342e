#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "decoder/stream_reader.h"

namespace zoe {

struct CutPacket {
  std::vector<uint8_t> bytes;
  std::optional<FrameHeader>
      frame;  ///< None for an end marker, for bytes that hold no frame, and for a damaged key frame.
};

/// Cuts a stream into the packets that the encoder gave, and decodes nothing. No byte is left out, so that a decoder
/// finds the same damage in the packets as in the stream.
class PacketCutter {
 public:
  /// `start` is as in DecoderSettings.
  explicit PacketCutter(const std::optional<StreamEntry>& start = {})
      : reader_({}, false, start), given_until_(reader_.position()) {}

  void send(std::span<const uint8_t> bytes);
  void finish() { reader_.finish(); }
  bool finished() const { return reader_.finished(); }

  /// Nothing means that more bytes are needed or, if finished, that none are left. Throws as Decoder::receive() does.
  std::optional<CutPacket> next();

  /// That of the last frame given, if there was one.
  const std::optional<SequenceHeader>& sequence() const { return reader_.sequence(); }
  /// The last key frame given.
  const std::optional<KeyPlace>& last_key() const { return last_key_; }

 private:
  std::optional<FrameHeader> find_frame();
  std::vector<uint8_t> take_until(int64_t position);

  StreamReader reader_;
  std::vector<uint8_t> buffer_;
  size_t given_of_buffer_ = 0;
  int64_t given_until_;  ///< In the stream.
  std::optional<FrameHeader> found_;
  std::optional<KeyPlace> last_key_;
};

}  // namespace zoe
