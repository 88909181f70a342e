#include "media/ffmpeg/muxer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/error.h"
#include "media/containers.h"
#include "media/ffmpeg/metadata.h"
#include "media/interrupt.h"

namespace zoe::ffmpeg {
namespace {

/// One in which evenly spaced frames fall on whole ticks, and uneven ones within a tenth of a millisecond.
AVRational time_base_for(Rational frame_rate) {
  constexpr int kFewestTicks = 10000;
  constexpr int kMostTicks = 120000;  // MOV counts some durations in 32 bits.
  const int frames = to_av(frame_rate).num;
  return {1, frames > kMostTicks ? kMostTicks : std::max(frames, (kFewestTicks + frames - 1) / frames * frames)};
}

int64_t ticks_of(double seconds, const AVStream& stream) { return std::llround(seconds / av_q2d(stream.time_base)); }

}  // namespace

Muxer::Muxer(const std::string& path, const AVCodecParameters& codec, const VideoFormat& format,
             const Carryover& carryover)
    : path_(path), carryover_(carryover), frame_duration_(1 / format.frame_rate.value()), file_(path) {
  AVFormatContext* context = nullptr;
  check(lib().avformat_alloc_output_context2(&context, nullptr, container_for(path), nullptr));
  context_.reset(context);
  context->pb = bridge_.io();
  context->flags |= AVFMT_FLAG_BITEXACT;  // No random identifiers: equal input gives an equal file.
  context->flush_packets = 1;

  AVStream& video = *allocated(lib().avformat_new_stream(context, nullptr));
  check(lib().avcodec_parameters_copy(video.codecpar, &codec));
  write_metadata(format, video);
  video.time_base = time_base_for(format.frame_rate);
  if (carryover.copy_audio && carryover.timeline != nullptr && !carryover.timeline->audio_path.empty()) {
    add_audio_tracks(carryover.timeline->audio_path);
  }
  last_timestamps_.assign(context->nb_streams, std::numeric_limits<int64_t>::min());
  write_header();
}

void Muxer::add_audio_tracks(const std::string& source) {
  Demuxer& audio = audio_.emplace(InputFile(source));
  audio_tracks_.resize(audio.streams().size());
  for (AVStream* from : audio.streams()) {
    if (from->codecpar->codec_type != AVMEDIA_TYPE_AUDIO) {
      from->discard = AVDISCARD_ALL;
      continue;
    }
    AVStream* to = allocated(lib().avformat_new_stream(context_.get(), nullptr));
    check(lib().avcodec_parameters_copy(to->codecpar, from->codecpar));
    to->codecpar->codec_tag = 0;  // Each container has its own.
    to->time_base = {1, std::max(from->codecpar->sample_rate, 1)};
    to->disposition = from->disposition;
    lib().av_dict_copy(&to->metadata, from->metadata, 0);
    audio_tracks_[from->index] = to;
  }
  next_audio_ = audio.read();
}

void Muxer::write_header() {
  lib().av_opt_set(context_->priv_data, "cluster_time_limit", "1000", 0);  // What Matroska loses to a kill, in ms.
  const int result = lib().avformat_write_header(context_.get(), nullptr);
  bridge_.rethrow_failure();
  if (result < 0 && context_->nb_streams > 1) {
    throw Error(fmt::format("cannot copy the {} audio into '{}'; use another of .mkv, .mov and .nut, or --no-audio",
                            lib().avcodec_get_name(context_->streams[1]->codecpar->codec_id), path_));
  }
  check(result);
}

double Muxer::time_of_next_frame() {
  if (carryover_.timeline == nullptr || carryover_.timeline->frames.size() == 0) {
    return static_cast<double>(frames_) * frame_duration_;
  }
  const FrameTimes& times = carryover_.timeline->frames;
  origin_ = times.time_of(carryover_.first_frame);
  frame_duration_ = times.duration_of(carryover_.first_frame + frames_);
  return times.time_of(carryover_.first_frame + frames_) - origin_;
}

void Muxer::write(std::span<const uint8_t> frame, bool is_key) {
  last_time_ = time_of_next_frame();
  ++frames_;
  copy_audio_before(last_time_);

  const AVStream& video = *context_->streams[0];
  check(lib().av_new_packet(packet_.get(), static_cast<int>(frame.size())));
  std::ranges::copy(frame, packet_->data);
  packet_->flags = is_key ? AV_PKT_FLAG_KEY : 0;
  packet_->pts = packet_->dts = ticks_of(last_time_, video);
  packet_->duration = ticks_of(frame_duration_, video);
  write_packet(*packet_, video);
}

void Muxer::copy_audio_before(double time) {
  for (; audio_ && next_audio_ != nullptr; next_audio_ = audio_->read()) {
    AVPacket& packet = *next_audio_;
    const AVStream& track = *audio_tracks_[packet.stream_index];
    const AVRational source_base = audio_->streams()[packet.stream_index]->time_base;
    const bool has_time = packet.pts != AV_NOPTS_VALUE;
    const double start = has_time ? static_cast<double>(packet.pts) * av_q2d(source_base) - origin_ : last_time_;
    if (start >= time) return;
    if (carryover_.first_frame > 0 && start < 0) continue;
    lib().av_packet_rescale_ts(&packet, source_base, track.time_base);
    packet.pts = packet.dts = ticks_of(start, track);
    write_packet(packet, track);
  }
}

void Muxer::write_packet(AVPacket& packet, const AVStream& track) {
  int64_t& last = last_timestamps_[track.index];
  last = packet.pts = packet.dts = std::max(packet.dts, last + 1);  // Containers insist on this, and sources do not.
  packet.stream_index = track.index;
  packet.pos = -1;
  check(lib().av_interleaved_write_frame(context_.get(), &packet));
}

void Muxer::finish() {
  const bool cut = carryover_.cut_end || interrupted();
  copy_audio_before(cut ? last_time_ + frame_duration_ : std::numeric_limits<double>::infinity());
  check(lib().av_write_trailer(context_.get()));
  file_.commit();
}

void Muxer::check(int result) const {
  bridge_.rethrow_failure();
  if (result >= 0) return;
  const std::string logged = take_logged_error();
  throw Error(fmt::format("cannot write '{}': {}; use another kind of output", path_,
                          logged.empty() ? error_text(result) : logged));
}

}  // namespace zoe::ffmpeg
