#pragma once

#include <memory>

#include "media/video_reader.h"

namespace zoe {

/// Reads headerless video. What the options leave open is taken from the file's name, or else assumed.
std::unique_ptr<VideoReader> open_raw(InputFile file, const InputOptions& options);

/// What a name such as "bus_352x288_30fps_10bit.yuv" says about its content.
InputOptions options_from_name(std::string_view path);

}  // namespace zoe
