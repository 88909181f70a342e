#include "media/ffmpeg/muxer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "common/error.h"

namespace zoe::ffmpeg {
namespace {

AVStream& new_track(AVFormatContext& context, const AVCodecParameters& codec, AVRational time_base) {
  AVStream& track = *allocated(lib().avformat_new_stream(&context, nullptr));
  if (lib().avcodec_parameters_copy(track.codecpar, &codec) < 0) throw std::bad_alloc();
  // Each container has its own tags, but for these two nothing else tells what the packets hold.
  if (codec.codec_id != AV_CODEC_ID_NONE && codec.codec_id != AV_CODEC_ID_RAWVIDEO) track.codecpar->codec_tag = 0;
  track.time_base = time_base;
  return track;
}

/// Readers of Matroska take Opus's delay off its times, and before FFmpeg 6 the writer does not add it. In ms.
int64_t unwritten_delay(const AVCodecParameters& codec) {
  constexpr double kSamplesPerMs = 48;
  return LIBAVFORMAT_VERSION_MAJOR < 60 && codec.codec_id == AV_CODEC_ID_OPUS
             ? std::llround(codec.initial_padding / kSamplesPerMs)
             : 0;
}

}  // namespace

Muxer::Muxer(ContainerTarget target) : target_(std::move(target)), file_(target_.path), context_(new_context()) {
  context_->pb = bridge_.io();
  context_->flush_packets = 1;
  lib().av_opt_set(context_->priv_data, "cluster_time_limit", "1000", 0);  // What Matroska loses to a kill, in ms.
}

Owned<AVFormatContext> Muxer::new_context() const {
  AVFormatContext* context = nullptr;
  check(lib().avformat_alloc_output_context2(&context, nullptr, target_.kind, nullptr));
  context->flags |= AVFMT_FLAG_BITEXACT;  // No random identifiers: equal input gives an equal file.
  return own(context);
}

// The lists that FFmpeg can be asked about are incomplete, so this tries a header in memory.
bool Muxer::holds(const AVCodecParameters& codec) const {
  const Owned<AVFormatContext> trial = new_context();
  new_track(*trial, codec, {1, std::max(codec.sample_rate, 1000)});
  check(lib().avio_open_dyn_buf(&trial->pb));
  const int result = lib().avformat_write_header(trial.get(), nullptr);
  uint8_t* bytes = nullptr;
  lib().avio_close_dyn_buf(std::exchange(trial->pb, nullptr), &bytes);
  lib().av_freep(static_cast<void*>(&bytes));
  take_logged_error();
  return result >= 0;
}

AVStream& Muxer::add_track(const AVCodecParameters& codec, AVRational time_base) {
  // The tags of 10-bit raw video are FFmpeg's own.
  if (codec.codec_id == AV_CODEC_ID_RAWVIDEO) context_->strict_std_compliance = FF_COMPLIANCE_UNOFFICIAL;
  last_decode_times_.push_back(std::numeric_limits<int64_t>::min());
  return new_track(*context_, codec, time_base);
}

void Muxer::start() {
  take_logged_error();
  bridge_.discard_writes(target_.continues_at.has_value());
  check(lib().avformat_write_header(context_.get(), nullptr));
  bridge_.discard_writes(false);
}

void Muxer::write(AVPacket& packet, const AVStream& track, const PacketTimes& times) {
  check(send(packet, track, times));
}

bool Muxer::write_unless_damaged(AVPacket& packet, const AVStream& track, const PacketTimes& times) {
  const int result = send(packet, track, times);
  const bool is_damaged = result == AVERROR_INVALIDDATA || result == AVERROR_PATCHWELCOME;
  check(is_damaged ? 0 : result);
  return !is_damaged;
}

int Muxer::send(AVPacket& packet, const AVStream& track, const PacketTimes& times) {
  const int64_t delay = is_matroska() ? unwritten_delay(*track.codecpar) : 0;
  const auto ticks_of = [&](double seconds) -> int64_t {
    return std::llround((seconds + target_.continues_at.value_or(0)) / av_q2d(track.time_base)) + delay;
  };
  // Matroska's milliseconds can be longer than a packet, so it lets times repeat. The others' ticks are far shorter.
  const int step = is_matroska() ? 0 : 1;
  const bool is_early = times.decode_time < times.time;
  int64_t& last = last_decode_times_[track.index];
  last = packet.dts = std::max(ticks_of(times.decode_time) - (is_early ? step : 0), last + step);
  packet.pts = std::max(ticks_of(times.time), packet.dts);
  packet.duration = std::max<int64_t>(ticks_of(times.time + times.duration) - packet.pts, 0);
  packet.stream_index = track.index;
  packet.pos = -1;
  // For a codec that it does not know, Matroska stores the dts, which FFmpeg does not let fall. It adds this offset
  // after that check.
  const int64_t lead = is_matroska() ? packet.pts - packet.dts : 0;
  context_->output_ts_offset = std::llround(seconds_of(lead, track) * AV_TIME_BASE);
  packet.pts -= lead;
  take_logged_error();
  return lib().av_write_frame(context_.get(), &packet);
}

void Muxer::finish() {
  context_->output_ts_offset = 0;
  check(lib().av_write_trailer(context_.get()));
  file_.commit();
}

void Muxer::check(int result) const {
  bridge_.rethrow_failure();
  if (result >= 0) return;
  const std::string logged = take_logged_error();
  throw Error(fmt::format("cannot write '{}': {}; use another kind of output", path(),
                          logged.empty() ? error_text(result) : logged));
}

}  // namespace zoe::ffmpeg
