#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/frame_info.h"
#include "common/picture.h"
#include "decoder/inspection.h"
#include "decoder/settings.h"

namespace zoe {

struct DecodedFrame {
  std::shared_ptr<const Picture> picture;  ///< Valid for as long as it is held.
  FrameInfo info;
  bool damaged = false;  ///< The picture may not be the one that was encoded.
  std::shared_ptr<const FrameInspection> inspection;
  bool matches_hash = false;  ///< False too if the stream has none.
  std::optional<int64_t> stamp{};
  bool has_grain = false;  ///< The decoder added some.
};

/// Turns a stream into pictures. Call send(), then receive() until it gives nothing, and repeat; at the end call
/// finish() and drain receive() once more. receive() throws StreamError for input that is no Zoetrope stream, needs
/// a newer decoder or exceeds the limits; damage is reported by take_faults() instead, and decoding goes on.
class Decoder {
 public:
  explicit Decoder(const DecoderSettings& settings = {});
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Takes a copy of the next bytes of the stream, cut anywhere. With a `stamp` they must be one frame's packet; see
  /// FrameStamps.
  void send(std::span<const uint8_t> bytes, std::optional<int64_t> stamp = std::nullopt);

  /// Says that no more bytes follow.
  void finish();

  /// The next frame in display order. Nothing means that the decoder wants input, unless it has ended.
  std::optional<DecodedFrame> receive();

  /// After finish(), or a fault if strict: more bytes would make no difference.
  bool input_has_ended() const;

  /// Known once receive() has met a sequence header, so before the first frame is output.
  std::optional<VideoFormat> format() const;

  /// One line for each fault found in the stream since the last call, a missing end included.
  std::vector<std::string> take_faults();

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace zoe
