#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "decoder/packet_cutter.h"
#include "media/stream_input.h"

namespace zoe {

/// Keeps the part of a stream that a decoder needs for its frames from `first_frame` on.
class StreamExcerpt {
 public:
  explicit StreamExcerpt(int64_t first_frame = 0) : first_frame_(first_frame) {}

  /// The stream's next bytes, from its start.
  void add(std::span<const uint8_t> bytes);

  size_t size() const { return bytes_.size(); }
  /// From the first of keys(), as far as `last_frame` needs.
  std::span<const uint8_t> bytes_until(int64_t last_frame) const;
  /// With their positions in the whole stream.
  const std::vector<KeyPlace>& keys() const { return keys_; }

 private:
  /// Where an I or P frame starts, and how many frames are whole by then.
  struct Boundary {
    int64_t position = 0;
    int64_t frames_before = 0;
  };

  void note(const CutPacket& packet);

  int64_t first_frame_;
  PacketCutter cutter_;
  bool cutter_has_failed_ = false;
  int64_t position_ = 0;  ///< Of the next packet.
  std::vector<uint8_t> bytes_;
  std::vector<KeyPlace> keys_{KeyPlace{}};
  std::vector<Boundary> boundaries_;
};

/// Reads `input` from its start, and adds all that is read to `excerpt`, which must outlive the result.
std::unique_ptr<StreamInput> recorded(std::unique_ptr<StreamInput> input, StreamExcerpt& excerpt);

}  // namespace zoe
