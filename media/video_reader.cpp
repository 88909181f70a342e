#include "media/video_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/error.h"
#include "media/interrupt.h"

namespace zoe {

bool VideoReader::read(Picture& picture) {
  if (next_frame_ == 0 && options_.seek > 0) next_frame_ = skip_frames(options_.seek);
  while (next_frame_ < options_.seek) {
    if (!advance(picture)) break;
  }
  if (options_.frames && next_frame_ - options_.seek >= *options_.frames) return false;
  if (advance(picture)) return true;
  if (next_frame_ > options_.seek) return false;
  if (interrupted()) throw Error("interrupted before the first frame; nothing was written");
  if (next_frame_ == 0) throw Error(fmt::format("{} holds no whole frame; check that it is complete", name_));
  throw Error(fmt::format("--seek {} is past the end of {}, which has {} frames; use a smaller value", options_.seek,
                          name_, next_frame_));
}

bool VideoReader::advance(Picture& picture) {
  ended_ = ended_ || interrupted() || !read_frame(picture);
  if (!ended_) ++next_frame_;
  return !ended_;
}

std::optional<int64_t> VideoReader::expected_frames() const {
  if (!total_frames_) return options_.frames;
  return std::clamp<int64_t>(*total_frames_ - options_.seek, 0, options_.frames.value_or(*total_frames_));
}

void VideoReader::describe(const VideoFormat& format, std::optional<int64_t> total_frames) {
  check_geometry(format.geometry);
  format_ = format;
  format_.frame_rate = options_.frame_rate.value_or(format.frame_rate);
  total_frames_ = total_frames;
}

void VideoReader::add_fault(std::string fault) {
  if (!interrupted()) faults_.push_back(std::move(fault));  // An interrupt cuts a pipe off anywhere.
}

}  // namespace zoe
