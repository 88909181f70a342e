#pragma once

#include "encoder/encoder.h"
#include "lab/inspect/stream_excerpt.h"

namespace zoe {

/// Packs pictures as a lossless stream, which is smaller than PNG and keeps the samples as they are.
class LosslessCopy {
 public:
  explicit LosslessCopy(const VideoFormat& format);

  int64_t frames() const { return frames_; }
  /// In bytes, so far.
  size_t size() const { return stream_.size(); }
  void add(const Picture& picture);
  /// No picture may follow.
  const StreamExcerpt& finish();

 private:
  void take_packets();

  Encoder encoder_;
  StreamExcerpt stream_;
  int64_t frames_ = 0;
};

}  // namespace zoe
