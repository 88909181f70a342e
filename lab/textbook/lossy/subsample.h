#pragma once

#include "lab/textbook/luma_clip.h"

namespace zoe::textbook {

/// One sample for each square of `factor` by `factor`: its mean.
LumaClip shrink(const LumaClip& clip, int factor);

/// Back to `shape`, by bilinear interpolation between the centres of the squares.
LumaClip enlarge(const LumaClip& small, const ClipShape& shape, int factor);

}  // namespace zoe::textbook
