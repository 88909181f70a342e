#pragma once

#include "media/containers.h"
#include "media/stream_output.h"
#include "media/video_writer.h"

namespace zoe::ffmpeg {

/// Zoetrope video in the container that the name asks for.
std::unique_ptr<StreamOutput> create_muxed_stream(const std::string& path, const VideoFormat& format,
                                                  std::span<const uint8_t> sequence_header, const Carryover& carryover,
                                                  PacketTiming timing);

/// Lossless FFV1 in the container that the name asks for.
std::unique_ptr<VideoWriter> create_ffv1(const std::string& path, const VideoFormat& format,
                                         const Carryover& carryover);

/// A container for ordinary players.
class PlayableWriter : public VideoWriter {
 public:
  /// In place of finish(): cuts all tracks where the video has got to, and returns the seconds that it has written.
  virtual double break_off() = 0;
};

/// Raw video, which costs a player nothing to decode.
std::unique_ptr<PlayableWriter> create_uncompressed(const ContainerTarget& target, const VideoFormat& format,
                                                    const Carryover& carryover);

/// A PNG file for each frame. A pattern such as "frame%04d.png" is filled with numbers from `first_number` on.
std::unique_ptr<VideoWriter> create_png_files(const std::string& pattern, const VideoFormat& format,
                                              int64_t first_number);

}  // namespace zoe::ffmpeg
