#pragma once

#include <array>
#include <cstdint>

#include "common/picture.h"

namespace zoe {

using PictureHash = std::array<uint8_t, 8>;

/// The XXH64 of the picture as planar raw video, highest byte first, as xxhsum prints it.
PictureHash hash_of(const Picture& picture);

}  // namespace zoe
