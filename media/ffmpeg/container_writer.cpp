#include "media/ffmpeg/container_writer.h"

#include <algorithm>
#include <limits>

#include "media/ffmpeg/extras.h"
#include "media/ffmpeg/metadata.h"
#include "media/interrupt.h"

namespace zoe::ffmpeg {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

/// One in which evenly spaced frames fall on whole ticks, and uneven ones within a tenth of a millisecond.
AVRational time_base_for(Rational frame_rate) {
  constexpr int kFewestTicks = 10000;
  constexpr int kMostTicks = 120000;  // MOV counts some durations in 32 bits.
  const int frames = to_av(frame_rate).num;
  return {1, frames > kMostTicks ? kMostTicks : std::max(frames, (kFewestTicks + frames - 1) / frames * frames)};
}

}  // namespace

ContainerWriter::ContainerWriter(const ContainerTarget& target, const AVCodecParameters& codec,
                                 const VideoFormat& format, const Carryover& carryover)
    : carryover_(carryover),
      source_(carryover.timeline != nullptr ? carryover.timeline->container : nullptr),
      even_times_(1 / format.frame_rate.value()),
      stamper_(carryover.timeline != nullptr && carryover.timeline->frames.size() > 0 ? carryover.timeline->frames
                                                                                      : even_times_,
               carryover.first_frame),
      muxer_(target),
      video_(muxer_.add_track(codec, time_base_for(format.frame_rate))) {
  write_metadata(format, video_);
  if (source_ == nullptr) return;
  copy_tags(*source_, muxer_, video_, carryover_);
  if (!carryover.timeline->is_retimed) {
    side_tracks_.emplace(*source_, muxer_, carryover_, foreseen_end() - carryover.timeline->frames.time_of(0));
  }
  copy_attachments(*source_, muxer_, carryover_);
}

double ContainerWriter::foreseen_end() const {
  const bool is_known = carryover_.frames && stamper_.can_foresee(*carryover_.frames);
  return is_known ? stamper_.time_of(*carryover_.frames) : kNever;
}

void ContainerWriter::start() {
  const double first_frame_time = stamper_.time_of(0);
  const double origin = side_tracks_ ? side_tracks_->start_near(first_frame_time) : first_frame_time;
  if (side_tracks_) {
    copy_chapters(*source_, muxer_, origin, foreseen_end());
  }
  origin_ = origin;
  muxer_.start();
}

void ContainerWriter::write(std::span<const uint8_t> frame, int64_t display_index, bool is_key) {
  if (!origin_) start();
  const double origin = origin_.value();
  const PacketTimes times = stamper_.stamp(display_index, is_key);
  if (side_tracks_) side_tracks_->write_before(times.decode_time - origin, foreseen_end() - origin);

  const Owned<AVPacket> packet = new_packet(frame.size());
  std::ranges::copy(frame, packet->data);
  packet->flags = is_key ? AV_PKT_FLAG_KEY : 0;
  muxer_.write(*packet, video_, {times.time - origin, times.duration, times.decode_time - origin});
}

void ContainerWriter::finish() {
  if (!origin_) start();
  const bool is_cut = carryover_.frames || interrupted();
  finish_at(is_cut ? stamper_.end() - origin_.value() : kNever);
}

double ContainerWriter::break_off() {
  if (!origin_) start();
  const double end = stamper_.end() - origin_.value();
  finish_at(end);
  return end;
}

void ContainerWriter::finish_at(double end) {
  if (side_tracks_) side_tracks_->write_before(end, end);
  muxer_.finish();
}

}  // namespace zoe::ffmpeg
