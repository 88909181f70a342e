#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoder/decoder.h"
#include "lab/stream_timer.h"
#include "media/stream_input.h"

namespace zoe {

/// A decoder that feeds itself from a file.
class StreamDecoder {
 public:
  /// Decodes up to the first frame, and throws Error if there is none.
  StreamDecoder(std::unique_ptr<StreamInput> input, const DecoderSettings& settings);

  const StreamInput& input() const { return *input_; }
  /// It has the times of the frames given so far, and of the next.
  const Timeline& timeline() const { return timeline_; }
  const VideoFormat& format() const { return format_; }

  /// The next frame in display order; nothing at the end or after an interrupt.
  std::optional<DecodedFrame> next();

  /// One line for each fault found since the last call.
  std::vector<std::string> take_faults();

 private:
  std::optional<DecodedFrame> decode();
  /// Returns the number of bytes.
  size_t feed();
  void read_until_timed(int64_t frame);

  std::unique_ptr<StreamInput> input_;
  std::optional<StreamLeap> leap_;
  Timeline timeline_;
  StreamTimer timer_;
  int64_t given_up_until_ = -1;
  Decoder decoder_;
  std::optional<DecodedFrame> first_;
  VideoFormat format_;
};

}  // namespace zoe
