#include <utility>

#include "media/raw_reader.h"
#include "media/video_reader.h"
#include "media/y4m_header.h"
#include "media/y4m_reader.h"

namespace zoe {

std::unique_ptr<VideoReader> open_video(const std::string& path, const InputOptions& options) {
  InputFile file(path);
  if (file.peek(kY4mMagic.size()) == kY4mMagic) return open_y4m(std::move(file), options);
  return open_raw(std::move(file), options);
}

}  // namespace zoe
