#pragma once

#include "common/picture.h"

namespace zoe {

/// A picture's brightness, contrast and colourfulness, at 8 bits.
struct Tone {
  double luma_mean = 0;
  double luma_spread = 0;
  double chroma_spread = 0;  ///< About mid-grey.
};

Tone measure_tone(const Picture& picture, const Picture& thumbnail);

/// Whether much of a picture is text or graphics: sharp edges on backgrounds that are flat.
bool looks_like_screen(const Picture& picture);

}  // namespace zoe
