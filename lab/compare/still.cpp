#include "lab/compare/still.h"

#include <algorithm>

#include "lab/report/image.h"
#include "media/video_reader.h"

namespace zoe {

BlockRect still_area(const Geometry& geometry) {
  const int width = std::min(geometry.width, 512);
  const int height = std::min(geometry.height, 288);
  return {(geometry.width - width) / 2, (geometry.height - height) / 2, width, height};
}

std::string still_of(const Picture& picture, const VideoFormat& format) {
  return png_url(to_rgb(picture, format).cropped(still_area(picture.geometry())));
}

std::string still_of_file(const std::string& path, int64_t frame) {
  const std::unique_ptr<VideoReader> reader = open_video(path, {.seek = frame});
  Picture picture(reader->format().geometry);
  reader->read(picture);
  return still_of(picture, reader->format());
}

}  // namespace zoe
