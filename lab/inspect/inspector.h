#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lab/inspect/inspected_frame.h"
#include "lab/inspect/stream_excerpt.h"
#include "lab/stream_decoder.h"
#include "media/video_reader.h"

namespace zoe {

struct InspectorInput {
  std::string stream;
  int64_t first_frame = 0;
  std::string source{};     ///< Empty if there is none.
  int64_t source_seek = 0;  ///< The source's frame at which the stream begins.
};

/// Decodes a stream with all that it says about its blocks, and pairs each frame with its source.
class Inspector {
 public:
  /// Throws Error if the stream lacks the first frame, or if the source is of another shape.
  /// What is read of the stream is added to `excerpt`, if there is one.
  explicit Inspector(const InspectorInput& input, StreamExcerpt* excerpt = nullptr);

  const VideoFormat& format() const { return decoder_.format(); }
  std::optional<double> fraction_read() const { return decoder_.input().fraction_read(); }
  bool has_more();

  /// In display order.
  std::optional<InspectedFrame> next();

  /// A line for each assumption about the source, and for each fault of either file, since the last call.
  std::vector<std::string> take_notes();
  std::vector<std::string> take_faults();

 private:
  std::shared_ptr<const Picture> source_picture(int64_t frame);

  StreamDecoder decoder_;
  std::optional<DecodedFrame> waiting_;
  std::unique_ptr<VideoReader> source_;
  int64_t next_source_frame_;  ///< By the stream's count.
  bool source_ended_ = false;
  std::vector<std::string> faults_;
};

}  // namespace zoe
