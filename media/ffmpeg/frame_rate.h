#pragma once

#include <optional>

#include "common/video_format.h"
#include "media/ffmpeg/demuxer.h"

namespace zoe::ffmpeg {

/// The video's nominal rate or, where its frames do not keep to that, their mean rate. `decoder` has given a frame.
std::optional<Rational> frame_rate_of(const Demuxer& demuxer, AVStream& video, const AVCodecContext& decoder);

}  // namespace zoe::ffmpeg
