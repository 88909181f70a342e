#include "media/ffmpeg/demuxer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "common/error.h"
#include "media/interrupt.h"

namespace zoe::ffmpeg {
namespace {

/// Without the prefix, "a:b.mp4" would name a protocol.
std::string url_of(const std::string& path) { return "file:" + path; }

bool is_zoetrope(const AVStream* stream) { return stream->codecpar->codec_tag == kZoeFourcc; }

bool is_convincing(std::string_view format, int score) {
  if (format == "gsm" || format == "cdg") return false;  // A flat picture passes for these.
  // These have start codes, but never score high on the start of a file alone.
  constexpr std::array kModest{"jpeg_pipe", "m4v", "mjpeg", "mpeg", "mpegts"};
  if (std::ranges::count(kModest, format) > 0) return score >= AVPROBE_SCORE_RETRY;
  return score > AVPROBE_SCORE_EXTENSION;
}

}  // namespace

const AVInputFormat* recognise_format(InputFile& file) {
  // The short probe settles most formats, and does not hold up a live pipe.
  for (const size_t length : {1 << 12, 1 << 17}) {
    std::string head(file.peek(length));
    const int size = static_cast<int>(head.size());
    head.append(AVPROBE_PADDING_SIZE, '\0');
    AVProbeData data{"", reinterpret_cast<unsigned char*>(head.data()), size, nullptr};
    int score = 0;
    const AVInputFormat* format = lib().av_probe_input_format3(&data, 1, &score);
    if (format != nullptr && is_convincing(format->name, score)) return format;
  }
  return nullptr;
}

Demuxer::Demuxer(InputFile file, const AVInputFormat* format, std::optional<double> survey_seconds)
    : name_(file.name()), file_(std::move(file)) {
  bridge_.emplace(*file_);
  open(file_->path(), format, survey_seconds);
}

Demuxer::Demuxer(const std::string& pattern) : name_("'" + pattern + "'") {
  open(pattern, lib().av_find_input_format("image2"));
}

void Demuxer::open(const std::string& path, const AVInputFormat* format, std::optional<double> survey_seconds) {
  AVFormatContext* context = allocated(lib().avformat_alloc_context());
  if (bridge_) context->pb = bridge_->io();
  context->interrupt_callback.callback = [](void*) { return interrupted() ? 1 : 0; };
  AVDictionary* options = nullptr;
  lib().av_dict_set(&options, "protocol_whitelist", "file", 0);
  lib().av_dict_set(&options, "start_number_range", "10000", 0);  // Of numbered images.
  lib().av_dict_set(&options, "pattern_type", bridge_ ? "none" : "sequence", 0);
  if (survey_seconds) {
    constexpr double kLongestFile = 1e9;
    context->flags |= AVFMT_FLAG_NOBUFFER;
    context->probesize = INT64_MAX;
    context->max_analyze_duration = std::llround(std::min(*survey_seconds, kLongestFile) * AV_TIME_BASE);
    lib().av_dict_set(&options, "scan_all_pmts", "1", 0);  // Or the search ends with a transport stream's first list.
  }
  take_logged_error();
  int result = lib().avformat_open_input(&context, url_of(path).c_str(), const_cast<AVInputFormat*>(format), &options);
  lib().av_dict_free(&options);
  context_.reset(context);
  if (result >= 0) result = lib().avformat_find_stream_info(context, nullptr);
  if (bridge_) bridge_->rethrow_failure();

  const std::string logged = take_logged_error();
  if (result < 0) {
    throw Error(fmt::format("cannot read {}: {}; {}", name_, logged.empty() ? error_text(result) : logged,
                            bridge_ ? "check that it is a whole, local video" : "check the pattern"));
  }
  // A short file is read to its end by now. Other complaints about a header are mostly harmless.
  for (const std::string_view sign : {"premature", "partial file", "not a local file"}) {
    if (logged.find(sign) != std::string::npos) note_fault(logged);
  }
}

bool Demuxer::is_format(std::string_view name) const {
  const std::string_view names = context_->iformat->name;
  return names.substr(0, names.find(',')) == name;
}

bool Demuxer::holds_images() const {
  return is_format("image2") || std::string_view(context_->iformat->name).ends_with("_pipe");
}

std::string Demuxer::path_to_reopen() const { return file_ && file_->size() ? file_->path() : ""; }

std::unique_ptr<Demuxer> Demuxer::open_again() const {
  auto other = std::make_unique<Demuxer>(InputFile(path_to_reopen()), context_->iformat);
  other->select_video(video_->index);
  return other;
}

bool Demuxer::has_track(AVMediaType type) const {
  return std::ranges::any_of(streams(), [&](const AVStream* track) { return track->codecpar->codec_type == type; });
}

AVStream& Demuxer::select_video(std::optional<int> index) {
  if (!index) {
    const auto ours = std::ranges::find_if(streams(), is_zoetrope);
    index = ours != streams().end() ? (*ours)->index
                                    : lib().av_find_best_stream(&context(), AVMEDIA_TYPE_VIDEO, -1, -1, nullptr, 0);
  }
  if (*index < 0 || *index >= std::ssize(streams())) {
    throw Error(fmt::format("{} has no video track; name a video", name_));
  }
  video_ = streams()[*index];
  start_splicer();
  read_only({*index});
  return *video_;
}

void Demuxer::start_splicer() {
  // MOV and AVI count their times up from an index, so these cannot jump.
  if (!has_times() || is_format("mov") || is_format("avi")) return;
  const auto next_stamp = [this]() -> std::optional<SourceStamp> {
    Owned<AVPacket> packet = read_stored();
    return packet ? std::optional(stamp_of(*ahead_.emplace_back(std::move(packet)))) : std::nullopt;
  };
  ahead_.clear();
  splicer_.emplace(next_stamp, has_free_clock());
}

bool Demuxer::resume_near(double seconds, TimeSide side) {
  constexpr double kMostTicks = 1e18;
  const int64_t stamp = std::llround(std::clamp(seconds / av_q2d(video_->time_base), -kMostTicks, kMostTicks));
  const int result =
      lib().av_seek_frame(context_.get(), video_->index, stamp, side == TimeSide::kBefore ? AVSEEK_FLAG_BACKWARD : 0);
  if (bridge_) bridge_->rethrow_failure();
  start_splicer();
  has_resumed_ = true;
  return result >= 0;
}

bool Demuxer::is_of_another_programme(const AVStream& track) const {
  bool is_in_any = false;
  bool video_is_in_any = false;
  for (const AVProgram* programme : std::span(context_->programs, context_->nb_programs)) {
    const std::span members(programme->stream_index, programme->nb_stream_indexes);
    const bool has_it = std::ranges::count(members, static_cast<unsigned>(track.index)) > 0;
    const bool has_video = std::ranges::count(members, static_cast<unsigned>(video_->index)) > 0;
    if (has_it && has_video) return false;
    is_in_any |= has_it;
    video_is_in_any |= has_video;
  }
  return is_in_any && video_is_in_any;
}

void Demuxer::read_only(std::set<int> tracks) {
  wanted_ = std::move(tracks);
  for (AVStream* track : streams()) choose_discard(*track);
  known_tracks_ = streams().size();
}

void Demuxer::choose_discard(AVStream& track) const {
  const bool is_sound = track.codecpar->codec_type == AVMEDIA_TYPE_AUDIO && !is_of_another_programme(track);
  const bool sets_clock = splicer_ && (&track == video_ || is_sound);
  track.discard = sets_clock || wanted_.contains(track.index) ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
}

bool Demuxer::leap_to(int64_t stamp) {
  if (lib().av_seek_frame(context_.get(), video_->index, stamp, AVSEEK_FLAG_BACKWARD) < 0) return false;
  splicer_.reset();
  ahead_.clear();
  return true;
}

AVPacket* Demuxer::read() {
  do {
    packet_ = splicer_ ? read_spliced() : read_stored();
  } while (packet_ && !wanted_.contains(packet_->stream_index));
  // A transport stream's packet counter starts anew at a join, which FFmpeg takes for a loss.
  if (packet_ && (packet_->flags & AV_PKT_FLAG_CORRUPT) != 0 &&
      !(splicer_ && (follows_join_ || splicer_->jumps_soon(packet_->stream_index)))) {
    note_fault("a packet is incomplete");
  }
  return packet_.get();
}

Owned<AVPacket> Demuxer::read_stored() {
  Owned<AVPacket> packet = own(lib().av_packet_alloc());
  while (true) {
    lib().av_packet_unref(packet.get());
    take_logged_error();
    const int result = lib().av_read_frame(context_.get(), packet.get());
    if (bridge_) bridge_->rethrow_failure();
    note_fault(take_logged_error());
    if (result < 0) {
      if (result != AVERROR_EOF) note_fault(error_text(result));
      return nullptr;
    }
    for (; known_tracks_ < streams().size(); ++known_tracks_) choose_discard(*streams()[known_tracks_]);
    if (streams()[packet->stream_index]->discard == AVDISCARD_ALL) continue;
    if (packet->size > 0) return packet;  // A decoder would take an empty one for the end.
    if ((packet->flags & AV_PKT_FLAG_CORRUPT) != 0) note_fault("a packet is incomplete");
  }
}

Owned<AVPacket> Demuxer::read_spliced() {
  const std::optional<Splicer::Placement> placement = splicer_.value().next();
  if (!placement) return nullptr;
  Owned<AVPacket> packet = std::move(ahead_.front());
  ahead_.pop_front();
  follows_join_ = placement->follows_join;
  const auto shift =
      static_cast<uint64_t>(std::llround(placement->offset / av_q2d(streams()[packet->stream_index]->time_base)));
  for (int64_t* stamp : {&packet->pts, &packet->dts}) {
    if (*stamp != AV_NOPTS_VALUE) *stamp = static_cast<int64_t>(static_cast<uint64_t>(*stamp) + shift);
  }
  return packet;
}

SourceStamp Demuxer::stamp_of(const AVPacket& packet) {
  const AVStream& track = *streams()[packet.stream_index];
  SourceStamp stamp{.track = track.index, .time = time_of(packet, track)};
  stamp.duration = std::max(seconds_of(packet.duration, track), 0.0);
  stamp.start = stamp.time.value_or(0);
  if (&track != video_) {
    stamp.role = track.codecpar->codec_type == AVMEDIA_TYPE_AUDIO ? TrackRole::kAudio : TrackRole::kSubtitles;
    stamp.end = stamp.start + stamp.duration;
    return stamp;
  }
  const AVRational rate = track.avg_frame_rate.num > 0 ? track.avg_frame_rate : track.r_frame_rate;
  const double period = rate.num > 0 && rate.den > 0 ? 1 / av_q2d(rate) : 0.04;
  if (stamp.duration == 0 || std::abs(stamp.duration - period) < av_q2d(track.time_base)) stamp.duration = period;
  stamp.end = stamp.start + stamp.duration;
  // Where the file has no decoding times, only a key frame is sure to be shown after all before it.
  stamp.is_ordered = has_free_clock() ? packet.dts != AV_NOPTS_VALUE : (packet.flags & AV_PKT_FLAG_KEY) != 0;
  if (has_free_clock() && stamp.is_ordered) {
    stamp.time = seconds_of(packet.dts, track);
    // A program stream leaves out many presentation times, and they run behind by the decoder's delay.
    video_lacks_pts_ |= packet.pts == AV_NOPTS_VALUE;
    const double earliest = *stamp.time + track.codecpar->video_delay * stamp.duration;
    if (packet.pts == AV_NOPTS_VALUE) stamp.start = earliest;
    if (video_lacks_pts_) stamp.end = std::max(stamp.start, earliest) + stamp.duration;
  }
  return stamp;
}

void Demuxer::note_fault(const std::string& cause) {
  if (fault_.empty() && !cause.empty()) fault_ = fmt::format("{} is cut short or damaged: {}", name_, cause);
}

}  // namespace zoe::ffmpeg
