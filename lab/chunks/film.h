#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/cpu.h"
#include "common/stream/picture_hash.h"
#include "media/video_reader.h"

namespace zoe {

struct FilmFrame {
  PictureHash hash{};  ///< By which every later reading is checked.
  double seconds = 0;
  std::optional<int64_t> bookmark{};
  bool starts_scene = false;
};

/// What one reading of a video from its start has found. No setting of the encoder changes it.
struct Film {
  std::string key;  ///< Stands for the file and the way in which it was read.
  std::vector<FilmFrame> frames;
  /// A container's times for all frames up to the last, also those that --seek leaves out. Empty for other files.
  std::vector<double> times;
  double last_duration = 0;  ///< Of the last of those.
  std::vector<std::string> notes;
  std::vector<std::string> faults;
  double scan_seconds = 0;

  /// Fills in the times of a reader that has only just been opened on the same video.
  void complete(FrameTimes& known) const;
};

/// Reads the video to its end, and says after each frame how many there have been.
Film scan_film(VideoReader& reader, CpuLevel cpu, const std::function<void(int64_t frames)>& on_progress);

}  // namespace zoe
