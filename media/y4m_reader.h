#pragma once

#include <memory>

#include "media/video_reader.h"

namespace zoe {

std::unique_ptr<VideoReader> open_y4m(InputFile file, const InputOptions& options);

}  // namespace zoe
