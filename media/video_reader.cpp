#include "media/video_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/error.h"
#include "media/format_names.h"
#include "media/interrupt.h"
#include "media/raw_layout.h"

namespace zoe {

double VideoReader::duration() const {
  if (timeline_ == nullptr || timeline_->frames.size() == 0) return 1 / format_.frame_rate.value();
  return timeline_->frames.duration_of(std::max<int64_t>(next_frame_ - 1, 0));
}

void VideoReader::skip_to(int64_t frame, std::optional<int64_t> its_bookmark) {
  if (its_bookmark && next_frame_ < frame) {
    leap_to(*its_bookmark);
    next_frame_ = frame;
  }
  while (next_frame_ < frame) {
    if (!advance(nullptr)) break;
  }
}

bool VideoReader::read(Picture& picture) {
  skip_to(options_.seek);
  if (options_.frames && next_frame_ - options_.seek >= *options_.frames) return false;
  if (advance(&picture)) return true;
  if (next_frame_ > options_.seek) return false;
  if (interrupted()) throw Error("interrupted before the first frame; nothing was written");
  if (next_frame_ == 0) throw Error(fmt::format("{} holds no whole frame; check that it is complete", name_));
  throw Error(fmt::format("--seek {} is past the end of {}, which has {} frames; use a smaller value", options_.seek,
                          name_, next_frame_));
}

bool VideoReader::advance(Picture* picture) {
  ended_ = ended_ || interrupted() || !(picture != nullptr ? read_frame(*picture) : skip_frame());
  if (!ended_) ++next_frame_;
  return !ended_;
}

std::optional<int64_t> VideoReader::expected_frames() const {
  if (!total_frames_) return options_.frames;
  return std::clamp<int64_t>(*total_frames_ - options_.seek, 0, options_.frames.value_or(*total_frames_));
}

void VideoReader::describe(const VideoFormat& format, std::optional<int64_t> total_frames, const Timeline* timeline) {
  check_geometry(format.geometry);
  check_pixels(format.geometry, options_.max_pixels);
  format_ = format;
  format_.frame_rate = options_.frame_rate.value_or(format.frame_rate);
  total_frames_ = total_frames;
  const Size size{format.geometry.width, format.geometry.height};
  const std::optional<RawLayout> layout = parse_pixel_format(options_.pixel_format);
  if (options_.size.value_or(size) != size || (layout && layout->geometry(size) != format.geometry)) {
    add_note(fmt::format("{} is read as the {} that it is; --size and --pix-fmt describe raw input only", name_,
                         geometry_text(format.geometry)));
  }
  timeline_ = timeline;
  if (timeline == nullptr || format_.frame_rate == format.frame_rate) return;
  retimed_ = *timeline;
  retimed_.frames = FrameTimes();
  retimed_.is_retimed = true;
  timeline_ = &retimed_;
}

void VideoReader::note_missing_frame_rate() {
  if (!options_.frame_rate) add_note(fmt::format("{} gives no frame rate: assuming 25 fps; --fps sets another", name_));
}

void VideoReader::add_fault(std::string fault) {
  if (!interrupted()) faults_.push_back(std::move(fault));  // An interrupt cuts a pipe off anywhere.
}

}  // namespace zoe
