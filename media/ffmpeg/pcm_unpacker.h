#pragma once

#include <memory>

#include "media/ffmpeg/libav.h"

namespace zoe::ffmpeg {

/// Turns PCM in a form that a container does not take, such as the LPCM of DVD and Blu-ray, into plain PCM.
class PcmUnpacker {
 public:
  /// Whether the samples are framed for a disc or a broadcast, so that players do not expect them elsewhere.
  static bool is_packed(const AVCodecParameters& codec);

  /// Null unless the track is PCM of whole numbers.
  static std::unique_ptr<PcmUnpacker> create(const AVCodecParameters& codec);

  PcmUnpacker(Owned<AVCodecContext> decoder, const AVCodecParameters& codec);

  const AVCodecParameters& plain() const { return *plain_; }

  /// Null if the packet is damaged.
  Owned<AVPacket> unpack(const AVPacket& packet);

 private:
  Owned<AVCodecContext> decoder_;
  Owned<AVCodecParameters> plain_ = own(lib().avcodec_parameters_alloc());
  Owned<AVFrame> frame_ = own(lib().av_frame_alloc());
};

}  // namespace zoe::ffmpeg
