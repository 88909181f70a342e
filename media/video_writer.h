#pragma once

#include <array>
#include <memory>
#include <string>
#include <string_view>

#include "common/picture.h"
#include "media/timeline.h"

namespace zoe {

/// A sink for pictures in display order. Failures throw Error.
class VideoWriter {
 public:
  VideoWriter() = default;
  VideoWriter(const VideoWriter&) = delete;
  VideoWriter& operator=(const VideoWriter&) = delete;
  virtual ~VideoWriter() = default;

  virtual void write(const Picture& picture) = 0;

  /// Completes the output. Without this call, the path is left as it was found.
  virtual void finish() = 0;
};

/// Writes planar raw video for a name that ends in .yuv, FFV1 for that of a container, pictures for .png, and
/// otherwise Y4M. "-" is standard output.
std::unique_ptr<VideoWriter> create_video(const std::string& path, const VideoFormat& format,
                                          const Carryover& carryover = {});

/// The forms of uncompressed video that a pipe can carry, by their files' extensions.
inline constexpr std::array<std::string_view, 4> kPipeFormats{"y4m", "yuv", "nut", "mkv"};

/// Writes one of those, whatever the name.
std::unique_ptr<VideoWriter> create_video_as(std::string_view pipe_format, const std::string& path,
                                             const VideoFormat& format, const Carryover& carryover = {});

}  // namespace zoe
