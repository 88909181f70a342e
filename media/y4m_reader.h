#pragma once

#include <memory>

#include "media/video_reader.h"

namespace zoe {

/// Reads a file that starts with kY4mMagic.
std::unique_ptr<VideoReader> open_y4m(InputFile file, const InputOptions& options);

}  // namespace zoe
