#pragma once

#include <string>
#include <vector>

#include "media/containers.h"
#include "media/ffmpeg/file_bridge.h"
#include "media/times/video_stamper.h"

namespace zoe::ffmpeg {

/// Writes packets into a container, in the order and with the times that they are given.
class Muxer {
 public:
  explicit Muxer(ContainerTarget target);

  const std::string& path() const { return target_.path; }
  bool is_matroska() const { return is_kind("matroska"); }
  bool is_mov() const { return is_kind("mov"); }
  bool is_nut() const { return is_kind("nut"); }
  /// Whether this kind of container takes such a track.
  bool holds(const AVCodecParameters& codec) const;

  /// Tracks, tags and chapters are added before start().
  AVFormatContext& context() { return *context_; }
  AVStream& add_track(const AVCodecParameters& codec, AVRational time_base);
  void start();

  void write(AVPacket& packet, const AVStream& track, const PacketTimes& times);
  /// The container looks into the packets of some codecs, and may refuse one. Then this returns false.
  bool write_unless_damaged(AVPacket& packet, const AVStream& track, const PacketTimes& times);
  void finish();

 private:
  bool is_kind(std::string_view name) const { return context_->oformat->name == name; }
  Owned<AVFormatContext> new_context() const;
  int send(AVPacket& packet, const AVStream& track, const PacketTimes& times);
  void check(int result) const;

  ContainerTarget target_;
  OutputFile file_;
  FileBridge bridge_{file_};
  Owned<AVFormatContext> context_;
  std::vector<int64_t> last_decode_times_;  ///< By track.
};

}  // namespace zoe::ffmpeg
