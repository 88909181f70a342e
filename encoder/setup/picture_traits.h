#pragma once

#include <vector>

#include "common/dsp/pixel.h"
#include "common/picture.h"

namespace zoe {

/// A picture's brightness, contrast and colourfulness, at 8 bits.
struct Tone {
  double luma_mean = 0;
  double luma_spread = 0;
  double chroma_spread = 0;  ///< About mid-grey.
};

Tone measure_tone(const Picture& picture, const Picture& thumbnail);

/// Which superblocks of a picture are camera video, and whether enough of the rest is text or graphics, with sharp
/// edges on flat backgrounds, to call it a screen.
class ScreenMap {
 public:
  ScreenMap() = default;
  explicit ScreenMap(const Picture& picture);

  bool is_screen() const { return !natural_.empty(); }
  /// Of the superblock that holds a luma sample. Any but a screen is natural throughout.
  bool is_natural_at(int x, int y) const {
    return !is_screen() || natural_[y / kSuperblockSize * columns_ + x / kSuperblockSize];
  }
  /// Whether enough is natural to repay the tools that work on whole frames.
  bool has_video() const { return has_video_; }

 private:
  int columns_ = 0;
  std::vector<bool> natural_;
  bool has_video_ = true;
};

}  // namespace zoe
