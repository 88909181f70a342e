#pragma once

#include <cstdint>
#include <string>

#include "media/frame_times.h"

namespace zoe {

/// What a container says beside the pictures. Empty for other files.
struct Timeline {
  bool is_of_container = false;
  bool has_audio = false;
  std::string audio_path{};  ///< Where to read that audio; empty if the input cannot be opened a second time.
  FrameTimes frames{};       ///< On the audio's clock, for each frame read or passed so far and the next.
};

/// What a container that is being written takes over from its source.
struct Carryover {
  const Timeline* timeline = nullptr;  ///< Must outlive the writer. Without one, frames are evenly spaced.
  int64_t first_frame = 0;             ///< The source's frame that is written first. Earlier audio is then cut.
  bool cut_end = false;                ///< Leaves out the audio after the last frame.
  bool copy_audio = true;
};

}  // namespace zoe
