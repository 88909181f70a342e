#pragma once

#include <array>

#include "lab/textbook/lossy/lloyd_max.h"
#include "lab/textbook/luma_clip.h"

namespace zoe::textbook {

inline constexpr std::array kDpcmBits{1, 2, 3, 4, 5};

/// From the decoded samples to the left (A), above (B) and above to the left (C): 3/4 A + 3/4 B - 1/2 C.
int predict_dpcm(const LumaClip& decoded, Position at);

/// A Lloyd-Max quantiser for the errors of that prediction.
Quantiser design_dpcm_quantiser(const LumaClip& clip, int bits);

}  // namespace zoe::textbook
