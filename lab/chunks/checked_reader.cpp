#include "lab/chunks/checked_reader.h"

#include <fmt/format.h>

#include <utility>

#include "common/error.h"
#include "lab/clip.h"

namespace zoe {

CheckedReader::CheckedReader(std::string path, InputOptions options)
    : path_(std::move(path)), options_(std::move(options)) {
  options_.frames.reset();
}

void CheckedReader::read(int64_t frame, const FilmFrame& expected, Picture& picture) {
  if (!reader_ || frame < next_frame_) open(frame);
  if (try_reading(frame, expected, picture)) return;
  trusts_bookmarks_ = false;
  open(frame);
  if (try_reading(frame, expected, picture)) return;
  throw Error(fmt::format(
      "frame {} of '{}' is not the picture that the scan saw: the file has changed, or does not decode the same way "
      "each time and on each machine; run the command again or, if that does not help, encode a lossless copy",
      frame, path_));
}

void CheckedReader::open(int64_t frame) {
  options_.seek = next_frame_ = frame;
  reader_ = open_clip(path_, options_);
}

bool CheckedReader::try_reading(int64_t frame, const FilmFrame& expected, Picture& picture) {
  if (reader_->format().geometry != picture.geometry()) return false;
  reader_->skip_to(frame, trusts_bookmarks_ ? expected.bookmark : std::nullopt);
  next_frame_ = frame + 1;
  // A seek that has gone astray can end the video too soon, which read() takes for a mistake of the user's.
  try {
    return reader_->read(picture) && hash_of(picture) == expected.hash;
  } catch (const Error&) {
    if (!trusts_bookmarks_) throw;
    return false;
  }
}

}  // namespace zoe
