#pragma once

#include <memory>
#include <string>
#include <variant>

#include "media/stream_input.h"
#include "media/video_reader.h"

namespace zoe {

/// Pictures, or a Zoetrope stream, which it takes a decoder to get pictures from.
using Source = std::variant<std::unique_ptr<VideoReader>, std::unique_ptr<StreamInput>>;

/// Opens any input, telling its format from its content. "-" is standard input.
Source open_source(const std::string& path, const InputOptions& options);

}  // namespace zoe
