#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "media/times/frame_times.h"

namespace zoe {

namespace ffmpeg {
class Demuxer;
}

enum class TimeSide : uint8_t { kBefore, kAfter };

/// What a container says beside the pictures. Empty for other files.
struct Timeline {
  const ffmpeg::Demuxer* container = nullptr;  ///< Lives as long as the timeline's reader.
  bool has_audio = false;
  std::vector<std::string> extras{};  ///< What else it has, such as "subtitles" and "title".
  FrameTimes frames{};                ///< For each frame read or passed so far, and the next.
  bool is_piped = false;              ///< It can be read only once, which is for the video.
  bool is_retimed = false;            ///< The frames have been given another rate, so nothing else keeps step.
  bool spans_files = false;           ///< It is numbered images, or a playlist.
};

/// What a container that is being written takes over from its source.
struct Carryover {
  const Timeline* timeline = nullptr;  ///< Must outlive the writer. Without one, frames are evenly spaced.
  int64_t first_frame = 0;             ///< The source's frame that is written first. All that is earlier is cut.
  std::optional<int64_t> frames{};     ///< The most that will be written. All that is later is cut.
  bool copy_audio = true;
  /// Takes a line for each thing that is converted or left out.
  std::function<void(const std::string&)> note = [](const std::string&) {};
};

}  // namespace zoe
