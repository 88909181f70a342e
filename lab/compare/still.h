#pragma once

#include <cstdint>
#include <string>

#include "common/picture.h"

namespace zoe {

/// The part of a picture that a report shows: its middle, as far as a page has room for it at twice its size.
BlockRect still_area(const Geometry& geometry);

/// That part, as the data: URL of a PNG.
std::string still_of(const Picture& picture, const VideoFormat& format);

/// The same for one frame of a video.
std::string still_of_file(const std::string& path, int64_t frame);

}  // namespace zoe
