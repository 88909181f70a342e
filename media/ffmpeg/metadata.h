#pragma once

#include "common/video_format.h"
#include "media/ffmpeg/libav.h"

namespace zoe::ffmpeg {

/// The aspect, colours, field order and HDR metadata of a track, given its first frame.
VideoFormat read_metadata(const AVStream& stream, const AVFrame& frame);

/// Sets a track's size, rate and all of the above.
void write_metadata(const VideoFormat& format, AVStream& stream);

/// Sets what FFV1 repeats in each frame: the aspect and the field order.
void write_metadata(const VideoFormat& format, AVFrame& frame);

/// The nine entries of the matrix by which the video is to be turned for display, or null.
const int32_t* display_matrix(const AVStream& stream, const AVFrame& frame);

AVPixelFormat pixel_format_of(const Geometry& geometry);

/// As near as FFmpeg's signed terms allow.
AVRational to_av(Rational ratio);

}  // namespace zoe::ffmpeg
