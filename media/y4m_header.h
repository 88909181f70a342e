#pragma once

#include <string>
#include <string_view>

#include "common/video_format.h"
#include "media/raw_layout.h"

namespace zoe {

inline constexpr std::string_view kY4mMagic = "YUV4MPEG2";

struct Y4mHeader {
  VideoFormat format;
  RawLayout layout;
  bool has_frame_rate = false;
};

/// Reads a header line without its line feed. Throws Error; `name` is the file's, for the message.
Y4mHeader parse_y4m_header(std::string_view line, const std::string& name);

/// The header line with its line feed. It has as much of the format as fits the 96 bytes that FFmpeg 5 reads.
std::string y4m_header(const VideoFormat& format);

}  // namespace zoe
