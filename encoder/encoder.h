#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "common/frame_info.h"
#include "common/picture.h"
#include "encoder/setup/settings.h"

namespace zoe {

struct EncodedFrame {
  /// The next part of the stream: a sequence header if this is a key frame, then `info.bytes` of the frame itself.
  std::vector<uint8_t> packet;
  FrameInfo info;
  double mean_qp = 0;         ///< Over the frame's area.
  int64_t search_points = 0;  ///< Vectors that the block-matching search tried,
  int64_t search_blocks = 0;  ///< and the blocks it tried them for, counted once for each reference.
  std::shared_ptr<const Picture> source;
  std::shared_ptr<const Picture> reconstruction;  ///< Exactly what a decoder outputs.
};

/// Turns pictures into a stream. Call send(), then receive() until it gives nothing, and repeat; at the end call
/// finish(), drain receive() once more and append end_marker(). Memory stays bounded as long as receive() is drained.
class Encoder {
 public:
  /// Throws UsageError for bad settings and Error for an unsupported format.
  Encoder(const VideoFormat& format, const EncoderSettings& settings);
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder();

  /// A recycled picture to fill and send.
  std::shared_ptr<Picture> blank_picture();

  /// Takes the next picture in display order. The encoder writes its borders; the caller must no longer change it.
  void send(std::shared_ptr<Picture> picture);

  /// Says that no more pictures follow.
  void finish();

  /// The next frame in coding order. Nothing means that the encoder wants input or, after finish(), is done.
  std::optional<EncodedFrame> receive();

  /// The header that precedes each key frame, for containers that want it up front.
  std::vector<uint8_t> sequence_header() const;

  /// The bytes that close the stream, by which a decoder knows that it is whole.
  std::vector<uint8_t> end_marker() const;

  /// After the last frame: one line for each rate that was not met.
  std::vector<std::string> warnings() const;

  /// After the first of two passes: what the second needs as EncoderSettings::first_pass.
  std::vector<FirstPassFrame> pass_log() const;

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace zoe
