#pragma once

#include <cstdint>
#include <string>

namespace zoe {

/// Frames in a row that may not be exact.
struct DamagedRun {
  int64_t first = 0;
  int64_t frames = 0;
  int64_t lost = 0;  ///< Those that are concealed, in whole or in part.

  std::string text() const {
    const std::string names = frames == 1
                                  ? "frame " + std::to_string(first)
                                  : "frames " + std::to_string(first) + " to " + std::to_string(first + frames - 1);
    if (lost == frames) return names + (frames == 1 ? " is lost" : " are lost");
    if (lost == 0) return names + " may be wrong";
    return names + " may be wrong, and " + std::to_string(lost) +
           (lost == 1 ? " of them is lost" : " of them are lost");
  }
};

}  // namespace zoe
