#include "common/video_format.h"

#include <string>

#include "common/error.h"

namespace zoe {

void check_geometry(const Geometry& geometry) {
  const auto fits = [](int size) { return size >= 1 && size <= kMaxPictureSize; };
  if (!fits(geometry.width) || !fits(geometry.height)) {
    throw Error("a picture of " + std::to_string(geometry.width) + "x" + std::to_string(geometry.height) +
                " is not supported; width and height must be from 1 to " + std::to_string(kMaxPictureSize));
  }
  if (geometry.bit_depth != 8 && geometry.bit_depth != 10) {
    throw Error(std::to_string(geometry.bit_depth) + "-bit video is not supported; convert it to 8 or 10 bits");
  }
}

void check_pixels(const Geometry& geometry, int limit) {
  if (int64_t{geometry.width} * geometry.height <= limit) return;
  throw StreamError("a picture of " + std::to_string(geometry.width) + "x" + std::to_string(geometry.height) +
                    " is over the limit of " + std::to_string(limit) + " pixels; raise --max-pixels to read it");
}

}  // namespace zoe
