#pragma once

#include <gst/gst.h>

#include <map>
#include <optional>
#include <zoe/zoe.hpp>

#include "gstreamer/owned.h"

namespace gstzoe {

/// Where decoding can start in a .zoe file that a pad can pull from. It goes by the file's index, and reads through a
/// file that has none.
class KeyFrames {
 public:
  KeyFrames(GstPad* pad, int64_t file_size);

  int64_t frames() const { return frames_; }

  /// The last one that is shown no later than this frame.
  std::optional<zoe_key_frame> find(int64_t frame);

 private:
  Owned<GstBuffer> pull(int64_t position, size_t size) const;
  /// Notes the key frames from `start` on, until a later frame than `last_frame` comes.
  void scan(const std::optional<zoe_key_frame>& start, int64_t last_frame);

  GstPad* pad_;
  libzoe::Index index_;
  int64_t frames_;
  std::map<int64_t, zoe_key_frame> found_;  ///< By display index.
};

}  // namespace gstzoe
