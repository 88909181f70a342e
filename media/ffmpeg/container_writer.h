#pragma once

#include <optional>
#include <span>
#include <string>

#include "common/video_format.h"
#include "media/ffmpeg/muxer.h"
#include "media/ffmpeg/side_tracks.h"
#include "media/timeline.h"

namespace zoe::ffmpeg {

/// Writes a container with one video track, and all that it can take over from the source on the same timeline.
class ContainerWriter {
 public:
  /// `codec` says how the video is coded, and `format` all else about it.
  ContainerWriter(const ContainerTarget& target, const AVCodecParameters& codec, const VideoFormat& format,
                  const Carryover& carryover);

  /// Takes the packets in coding order.
  void write(std::span<const uint8_t> frame, int64_t display_index, bool is_key);
  void finish();
  /// Finishes with all tracks cut where the video has got to, and returns how long the output is.
  double break_off();

 private:
  /// The output's timeline is known once the source has given its first frame.
  void start();
  void finish_at(double end);
  /// Of the range that is asked for, on the source's clock; infinite if there is none, or it cannot be told yet.
  double foreseen_end() const;

  Carryover carryover_;
  const Demuxer* source_;  ///< Null unless the source is a container.
  FrameTimes even_times_;
  VideoStamper stamper_;
  Muxer muxer_;
  AVStream& video_;
  std::optional<SideTracks> side_tracks_;
  std::optional<double> origin_;  ///< The output's 0 on the source's clock.
};

}  // namespace zoe::ffmpeg
