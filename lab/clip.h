#pragma once

#include <memory>
#include <string>

#include "media/video_reader.h"

namespace zoe {

/// Opens any video that the program reads.
std::unique_ptr<VideoReader> open_clip(const std::string& path, const InputOptions& options = {});

}  // namespace zoe
