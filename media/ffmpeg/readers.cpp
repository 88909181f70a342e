#include "media/ffmpeg/readers.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "common/error.h"
#include "media/ffmpeg/extras.h"
#include "media/ffmpeg/frame_converter.h"
#include "media/ffmpeg/frame_rate.h"
#include "media/format_names.h"

namespace zoe::ffmpeg {
namespace {

/// With no frame times yet.
Timeline timeline_of(const Demuxer& demuxer) {
  constexpr std::array kListsOfFiles{"concat", "dash", "hls", "image2", "imf"};
  return {.container = &demuxer,
          .has_audio = demuxer.has_track(AVMEDIA_TYPE_AUDIO),
          .extras = list_extras(demuxer),
          .is_piped = demuxer.path_to_reopen().empty(),
          .spans_files = std::ranges::any_of(kListsOfFiles, [&](const char* name) { return demuxer.is_format(name); })};
}

/// Whether more follows a Matroska file's first segment. After a seek, FFmpeg does not read on into that.
bool outlasts_first_segment(InputFile file) {
  constexpr std::string_view kSegmentId = "\x18\x53\x80\x67";
  constexpr size_t kLongestSize = 8;
  const std::string_view head = file.peek(256);
  const size_t id_at = head.find(kSegmentId);
  if (id_at == std::string_view::npos || id_at + kSegmentId.size() + kLongestSize > head.size()) return false;
  // The size's leading zeros count its further bytes, and a one ends them.
  const size_t size_at = id_at + kSegmentId.size();
  const size_t size_bytes = std::countl_zero(static_cast<uint8_t>(head[size_at])) + 1;
  if (size_bytes > kLongestSize) return false;
  uint64_t size = 0;
  for (const char byte : head.substr(size_at, size_bytes)) size = size << 8 | static_cast<uint8_t>(byte);
  size -= uint64_t{1} << 7 * size_bytes;
  return std::cmp_less(size_at + size_bytes + size, file.size().value_or(0));
}

class MuxedStreamInput : public StreamInput {
 public:
  /// Its video must be selected.
  explicit MuxedStreamInput(std::unique_ptr<Demuxer> demuxer) : demuxer_(std::move(demuxer)) {}

  std::string name() const override { return demuxer_->name(); }
  std::optional<double> fraction_read() const override { return demuxer_->fraction_read(); }
  Timeline timeline() const override { return timeline_of(*demuxer_); }
  std::optional<double> packet_time() const override { return time_; }
  bool leap_to_time(double seconds, TimeSide side) override { return demuxer_->resume_near(seconds, side); }
  void rewind() override { demuxer_ = demuxer_->open_again(); }

  bool can_leap() const override {
    const std::string path = demuxer_->path_to_reopen();
    return !path.empty() && !(demuxer_->is_format("matroska") && outlasts_first_segment(InputFile(path)));
  }

  /// Damage needs no report here, since the stream's own checksums and end marker show it.
  std::span<const uint8_t> read() override {
    const AVPacket* packet = demuxer_->read();
    if (packet == nullptr) return {};
    time_ = time_of(*packet, demuxer_->video());
    return {packet->data, static_cast<size_t>(packet->size)};
  }

  /// MOV has it in its index, and Matroska in a tag.
  std::optional<double> end_time() const override {
    const AVStream& video = demuxer_->video();
    if (demuxer_->is_format("mov") && video.start_time != AV_NOPTS_VALUE && video.duration > 0) {
      return seconds_of(video.start_time, video) + seconds_of(video.duration, video);
    }
    const std::optional<std::string> tag = tag_of(video.metadata, "DURATION");
    int64_t microseconds = 0;
    if (!tag || lib().av_parse_time(&microseconds, tag->c_str(), 1) < 0) return std::nullopt;
    return static_cast<double>(microseconds) / AV_TIME_BASE;
  }

 private:
  std::unique_ptr<Demuxer> demuxer_;
  std::optional<double> time_;
};

/// Decodes one frame ahead, since a frame lasts until the next.
class CompressedReader : public VideoReader {
 public:
  CompressedReader(std::unique_ptr<Demuxer> demuxer, AVStream& stream, const InputOptions& options)
      : VideoReader(demuxer->name(), options),
        demuxer_(std::move(demuxer)),
        stream_(stream),
        codec_(checked_decoder(options.max_pixels)),
        converter_(stream, first_frame()),
        timeline_(timeline_of(*demuxer_)) {
    VideoFormat format = converter_.format();
    const std::optional<Rational> rate = frame_rate_of(*demuxer_, stream, *codec_);
    format.frame_rate = rate.value_or(format.frame_rate);
    own_rate_ = format.frame_rate;
    timeline_.frames = FrameTimes(1 / own_rate_.value(), demuxer_->has_times() ? av_q2d(stream.time_base) : 0);
    record_time();
    describe(format, estimated_frames(), &timeline_);
    if (!rate) note_missing_frame_rate();
    note_changes();
  }

  std::optional<int64_t> bookmark() const override {
    if (!has_frame_ || frame_->best_effort_timestamp == AV_NOPTS_VALUE) return std::nullopt;
    return frame_->best_effort_timestamp;
  }

 private:
  Owned<AVCodecContext> checked_decoder(int max_pixels) const {
    check_pixels({stream_.codecpar->width, stream_.codecpar->height}, max_pixels);
    Owned<AVCodecContext> codec = open_decoder(*stream_.codecpar, stream_.time_base);
    if (!codec) {
      throw Error(fmt::format("the installed FFmpeg cannot decode the {} video of {}; convert it to Y4M",
                              lib().avcodec_get_name(stream_.codecpar->codec_id), name()));
    }
    return codec;
  }

  const AVFrame& first_frame() {
    if (decode()) return *frame_;
    const std::string cause = faults().empty() ? name() + " has no frame that can be decoded" : faults().front();
    throw Error(cause + "; check that it is whole and, if it is an MP4 or MOV, give it as a file and not a pipe");
  }

  std::optional<int64_t> estimated_frames() const {
    if (stream_.nb_frames > 0) return stream_.nb_frames;
    const int64_t duration = demuxer_->context().duration;
    if (duration <= 0) return std::nullopt;
    return std::llround(static_cast<double>(duration) / AV_TIME_BASE * own_rate_.value());
  }

  /// Brings the next frame into frame_. False at the end.
  bool decode() {
    while (true) {
      int result = lib().avcodec_receive_frame(codec_.get(), frame_.get());
      if (result == AVERROR_EOF) return false;
      if (result == AVERROR(EAGAIN)) {
        result = lib().avcodec_send_packet(codec_.get(), demuxer_->read());
        note_damage(demuxer_->fault());
        if (result == AVERROR_EOF) return false;
      } else if (result >= 0) {
        return true;
      }
      if (result == AVERROR(ENOMEM)) throw std::bad_alloc();
      if (result < 0) note_bad_frame();
    }
  }

  void note_bad_frame() {
    note_damage(fmt::format("{} is damaged near frame {}; frames may be spoilt or missing", name(), next_frame()));
  }

  void note_damage(const std::string& fault) {
    if (!fault.empty() && faults().empty()) add_fault(fault);
  }

  void note_changes() {
    std::string list;
    for (const std::string& change : converter_.take_changes()) list += (list.empty() ? "" : ", ") + change;
    if (!list.empty()) add_note(fmt::format("converting {}: {}", name(), list));
  }

  void note_surprises() {
    if (demuxer_->joins() > 0 && !std::exchange(has_said_joins_, true)) {
      add_note(fmt::format("the clock of {} jumps, as where files are joined: the pieces are put end to end", name()));
    }
    const bool has_captions = lib().av_frame_get_side_data(frame_.get(), AV_FRAME_DATA_A53_CC) != nullptr;
    if (has_captions && !std::exchange(has_said_captions_, true)) {
      add_note(fmt::format("the closed captions within the video of {} are left out", name()));
    }
  }

  std::optional<double> stated_duration() const {
    if (!demuxer_->has_times()) return (1 + frame_->repeat_pict / 2.0) / own_rate_.value();
#if LIBAVUTIL_VERSION_MAJOR < 58
    return seconds_of(frame_->pkt_duration, stream_);
#else
    return seconds_of(frame_->duration, stream_);
#endif
  }

  void record_time() {
    const bool was_variable = timeline_.frames.is_variable();
    const int64_t stamp = demuxer_->has_times() ? frame_->best_effort_timestamp : AV_NOPTS_VALUE;
    timeline_.frames.add(stamp != AV_NOPTS_VALUE ? std::optional(seconds_of(stamp, stream_)) : std::nullopt,
                         stated_duration());
    if (timeline_.frames.is_variable() && !was_variable) {
      add_note(
          fmt::format("{} has a variable frame rate: every frame is kept, at a constant {} fps; only a container "
                      "such as .mkv also keeps their times",
                      name(), frame_rate_text(format().frame_rate)));
    }
  }

  bool read_frame(Picture& picture) override {
    if (!has_frame_) return false;
    converter_.convert(*frame_, picture);
    note_changes();
    return skip_frame();
  }

  bool skip_frame() override {
    if (!has_frame_) return false;
    if (frame_->decode_error_flags != 0 || (frame_->flags & AV_FRAME_FLAG_CORRUPT) != 0) note_bad_frame();
    note_surprises();
    has_frame_ = decode();
    if (has_frame_) record_time();
    return true;
  }

  void leap_to(int64_t stamp) override {
    // A file without an index lands anywhere, and the first frame that can be decoded from there may be too late.
    for (const double early_seconds : {0, 4, 16, 64}) {
      const int64_t early = std::llround(early_seconds / av_q2d(stream_.time_base));
      if (!demuxer_->leap_to(std::max(stamp, INT64_MIN + early) - early)) break;
      lib().avcodec_flush_buffers(codec_.get());
      has_frame_ = decode();
      if (has_frame_ && frame_->best_effort_timestamp <= stamp) break;
    }
    while (has_frame_ && frame_->best_effort_timestamp < stamp) has_frame_ = decode();
  }

  std::unique_ptr<Demuxer> demuxer_;
  AVStream& stream_;
  Owned<AVCodecContext> codec_;
  Owned<AVFrame> frame_ = own(lib().av_frame_alloc());
  FrameConverter converter_;
  Timeline timeline_;
  Rational own_rate_;
  bool has_frame_ = true;
  bool has_said_joins_ = false;
  bool has_said_captions_ = false;
};

}  // namespace

Source open_track(std::unique_ptr<Demuxer> demuxer, const InputOptions& options) {
  AVStream& video = demuxer->select_video();
  if (video.codecpar->codec_tag == kZoeFourcc) return std::make_unique<MuxedStreamInput>(std::move(demuxer));
  return std::make_unique<CompressedReader>(std::move(demuxer), video, options);
}

std::unique_ptr<StreamInput> open_muxed_stream(std::unique_ptr<Demuxer> demuxer) {
  const AVStream& video = demuxer->select_video();
  const AVCodecParameters& track = *video.codecpar;
  if (track.codec_tag != kZoeFourcc) {
    throw Error(fmt::format("{} is not a Zoetrope stream but holds {}; 'zoe encode' makes one from it", demuxer->name(),
                            lib().avcodec_get_name(track.codec_id)));
  }
  return std::make_unique<MuxedStreamInput>(std::move(demuxer));
}

}  // namespace zoe::ffmpeg
