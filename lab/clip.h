#pragma once

#include <memory>
#include <string>

#include "media/video_reader.h"

namespace zoe {

/// Like open_video(), but it also decodes Zoetrope streams.
std::unique_ptr<VideoReader> open_clip(const std::string& path, const InputOptions& options = {});

}  // namespace zoe
