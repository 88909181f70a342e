#pragma once

#include <cstdint>

#include "common/video_format.h"

namespace zoe {

/// What a stream may ask of a decoder. These values are the format's, and a caller may lower them.
struct StreamLimits {
  int pixels = kMaxPictureSize * kMaxPictureSize;
  int frame_bytes = INT32_MAX;
  int references = 25;  ///< The frames that are kept at one time.
  int header_bytes = 4096;
};

/// Even noise at the finest quantiser stays below this.
inline int64_t most_frame_bytes(const Geometry& geometry) { return geometry.frame_bytes() * 4 + (1 << 16); }

/// A shorter key frame is padded, so that a few bytes cannot make a decoder allocate a huge picture.
inline int64_t least_key_frame_bytes(const Geometry& geometry) {
  return int64_t{geometry.width} * geometry.height >> 14;
}

}  // namespace zoe
