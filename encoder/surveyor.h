#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "encoder/lookahead/lookahead.h"
#include "encoder/rate/survey.h"

namespace zoe {

/// Goes through a video before it is encoded, to find where the bits will be needed. It runs the lookahead and codes
/// nothing. As the first of two passes it analyses every block; as the scan before one pass, a sample of them.
class Surveyor {
 public:
  /// The settings are those of the encoder, and have a bitrate.
  Surveyor(const VideoFormat& format, const EncoderSettings& settings);
  Surveyor(const Surveyor&) = delete;
  Surveyor& operator=(const Surveyor&) = delete;
  ~Surveyor();

  /// These two are as the Encoder's.
  std::shared_ptr<Picture> blank_picture() { return lookahead_.blank_picture(); }
  void send(std::shared_ptr<Picture> picture, std::optional<double> seconds = std::nullopt);

  Survey finish();

 private:
  void collect(const Lookahead::Frames& released, size_t most_pending);

  EncoderConfiguration configuration_;
  std::unique_ptr<Scheduler> scheduler_;
  Lookahead lookahead_;
  std::deque<std::shared_ptr<PreparedFrame>> pending_;
  Survey survey_;
};

}  // namespace zoe
