#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoder/decoder.h"
#include "media/stream_input.h"

namespace zoe {

/// A decoder that feeds itself from a file.
class StreamDecoder {
 public:
  /// Decodes up to the first frame, and throws Error if there is none.
  StreamDecoder(std::unique_ptr<StreamInput> input, const DecoderSettings& settings);

  const StreamInput& input() const { return *input_; }
  const VideoFormat& format() const { return format_; }

  /// The next frame in display order; nothing at the end or after an interrupt.
  std::optional<DecodedFrame> next();

  /// One line for each fault found since the last call.
  std::vector<std::string> take_faults();

 private:
  std::optional<DecodedFrame> decode();

  std::unique_ptr<StreamInput> input_;
  Decoder decoder_;
  std::optional<DecodedFrame> first_;
  VideoFormat format_;
};

}  // namespace zoe
