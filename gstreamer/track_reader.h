#pragma once

#include <vector>

#include "gstreamer/owned.h"

namespace gstzoe {

/// Matroska gives only decoding times for a codec that it does not know.
inline GstClockTime time_of(const GstBuffer* packet) {
  return GST_BUFFER_PTS_IS_VALID(packet) ? packet->pts : packet->dts;
}

/// A demuxer knows nothing of our frames' order, so a seek can start or end in the midst of frames that belong
/// together. This fetches the packets that it leaves out, by opening the file a second time: asking the playing demuxer
/// would move the sound too.
class TrackReader {
 public:
  /// Starts at the key frame for a time. It gives nothing unless `pad` is fed from a local file.
  TrackReader(GstPad* pad, GstClockTime seek_time);
  TrackReader(const TrackReader&) = delete;
  TrackReader& operator=(const TrackReader&) = delete;
  ~TrackReader();

  /// Null at the end, and after a failure.
  Owned<GstBuffer> read();

  /// Reads through the packet that equals `wanted`, and gives those before it. If it is not found, this gives nothing
  /// from then on.
  std::vector<Owned<GstBuffer>> read_through(GstBuffer* wanted);

 private:
  Owned<GstElement> child(const char* name) const;

  Owned<GstElement> pipeline_;
  Owned<GstElement> sink_;  ///< Null if the file cannot be read.
};

}  // namespace gstzoe
