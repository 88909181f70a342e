#pragma once

// SVT-AV1's parameter `lp` counts processors up to version 2.2. From 2.3 on it is a level from 1 to 6.

#include <string_view>

namespace zoe {

/// The `lp` for this many threads, in the version that prints `banner`. One that cannot be told is taken to be new.
int svt_av1_parallelism(int threads, std::string_view banner);

/// The same for the version that the installed FFmpeg uses.
int svt_av1_parallelism(int threads);

}  // namespace zoe
