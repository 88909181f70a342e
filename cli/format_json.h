#pragma once

#include <cstdint>

#include "cli/stats_file.h"
#include "common/video_format.h"

namespace zoe::cli {

/// All that describes a video. What is unknown is null.
Json format_json(const VideoFormat& format);

/// In kbit/s.
inline double kilobit_rate(int64_t bytes, int64_t frames, Rational frame_rate) {
  return static_cast<double>(bytes) * 8 / 1000 * frame_rate.value() / static_cast<double>(frames);
}

}  // namespace zoe::cli
