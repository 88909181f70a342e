#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/video_format.h"
#include "media/ffmpeg/demuxer.h"
#include "media/ffmpeg/file_bridge.h"
#include "media/timeline.h"

namespace zoe::ffmpeg {

/// Writes a container with one video track and a copy of the source's audio.
///
/// The nth packet gets the time of the nth displayed frame, as both of its timestamps. Matroska and NUT mangle
/// reordered times of a codec that they do not know, and a Zoetrope stream has its display order within itself.
class Muxer {
 public:
  /// `codec` says how the video is coded, and `format` all else about it.
  Muxer(const std::string& path, const AVCodecParameters& codec, const VideoFormat& format, const Carryover& carryover);

  void write(std::span<const uint8_t> frame, bool is_key);
  void finish();

 private:
  void add_audio_tracks(const std::string& source);
  void write_header();
  /// In seconds from the first frame.
  double time_of_next_frame();
  void copy_audio_before(double time);
  void write_packet(AVPacket& packet, const AVStream& track);
  void check(int result) const;

  std::string path_;
  Carryover carryover_;
  double frame_duration_;
  OutputFile file_;
  FileBridge bridge_{file_};
  Owned<AVFormatContext> context_;
  Owned<AVPacket> packet_ = own(lib().av_packet_alloc());

  int64_t frames_ = 0;
  double origin_ = 0;  ///< The first frame's time on the source's clock.
  double last_time_ = 0;

  std::optional<Demuxer> audio_;
  std::vector<AVStream*> audio_tracks_;  ///< Ours, by the index of the source's.
  AVPacket* next_audio_ = nullptr;
  std::vector<int64_t> last_timestamps_;  ///< By the index of our track.
};

}  // namespace zoe::ffmpeg
