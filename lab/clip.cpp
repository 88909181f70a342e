#include "lab/clip.h"

namespace zoe {

std::unique_ptr<VideoReader> open_clip(const std::string& path, const InputOptions& options) {
  return open_video(path, options);
}

}  // namespace zoe
