#pragma once

#include <algorithm>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "media/video_reader.h"

namespace zoe {

/// A clip as a whole Y4M file, so that every encoder is given the same frames in the same way.
struct SweepClip {
  std::string name;    ///< The file's name, or its path where two clips share a name.
  std::string path{};  ///< Absolute.
  std::string hash{};
  VideoFormat format{};
  int64_t frames = 0;
  std::vector<std::string> notes{};   ///< What the reader assumed,
  std::vector<std::string> faults{};  ///< and the damage it met.

  /// The frame that the report shows. It is near the middle, and odd, which key frames seldom are.
  int64_t still_frame() const { return std::min(frames / 2 | 1, frames - 1); }

  double kbps(int64_t bytes) const {
    return static_cast<double>(bytes) * 8 * format.frame_rate.value() / static_cast<double>(frames) / 1000;
  }
};

/// Reads each video through. One that is not such a file already is converted into `folder`.
std::vector<SweepClip> prepare_clips(std::span<const std::string> paths, const InputOptions& options,
                                     const std::filesystem::path& folder);

}  // namespace zoe
