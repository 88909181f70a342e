#include "media/ffmpeg/readers.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "common/error.h"
#include "media/ffmpeg/frame_converter.h"
#include "media/format_names.h"

namespace zoe::ffmpeg {
namespace {

double seconds_of(int64_t timestamp, const AVStream& stream) {
  return static_cast<double>(timestamp) * av_q2d(stream.time_base);
}

class MuxedStreamInput : public StreamInput {
 public:
  explicit MuxedStreamInput(std::unique_ptr<Demuxer> demuxer) : demuxer_(std::move(demuxer)) {
    timeline_ = demuxer_->timeline();
  }

  std::string name() const override { return demuxer_->name(); }
  std::optional<double> fraction_read() const override { return demuxer_->fraction_read(); }

  /// Damage needs no report here, since the stream's own checksums and end marker show it.
  std::span<const uint8_t> read() override {
    const AVPacket* packet = demuxer_->read();
    if (packet == nullptr) return {};
    const int64_t timestamp = packet->dts != AV_NOPTS_VALUE ? packet->dts : packet->pts;
    if (timestamp != AV_NOPTS_VALUE) {
      timeline_.frame_times.push_back(seconds_of(timestamp, *demuxer_->streams()[packet->stream_index]));
    }
    return {packet->data, static_cast<size_t>(packet->size)};
  }

 private:
  std::unique_ptr<Demuxer> demuxer_;
};

/// The track's nominal rate or, where its frames do not keep to that, their mean rate.
std::optional<Rational> frame_rate_of(const Demuxer& demuxer, AVStream& stream) {
  constexpr double kTolerance = 0.002;
  AVRational rate = lib().av_guess_frame_rate(&demuxer.context(), &stream, nullptr);
  const AVRational mean = stream.avg_frame_rate;
  if (mean.num > 0 && mean.den > 0 && !(std::abs(av_q2d(rate) / av_q2d(mean) - 1) < kTolerance)) rate = mean;
  if (rate.num <= 0 || rate.den <= 0) return std::nullopt;
  // Matroska turns 60000/1001 into 19001/317.
  return ntsc_rate_near(av_q2d(rate))
      .value_or(Rational{static_cast<uint32_t>(rate.num), static_cast<uint32_t>(rate.den)});
}

class CompressedReader : public VideoReader {
 public:
  CompressedReader(std::unique_ptr<Demuxer> demuxer, AVStream& stream, const InputOptions& options)
      : VideoReader(demuxer->name(), options),
        demuxer_(std::move(demuxer)),
        stream_(stream),
        codec_(open_decoder(options.max_pixels)),
        converter_(stream, first_frame()),
        timeline_(demuxer_->timeline()) {
    VideoFormat format = converter_.format();
    const std::string_view container = demuxer_->context().iformat->name;
    const bool has_times = container != "image2" && !container.ends_with("_pipe");
    const std::optional<Rational> rate = has_times ? frame_rate_of(*demuxer_, stream) : std::nullopt;
    format.frame_rate = rate.value_or(format.frame_rate);
    own_rate_ = format.frame_rate;
    describe(format, estimated_frames(), &timeline_);
    if (!rate) note_missing_frame_rate();
    note_changes();
  }

 private:
  Owned<AVCodecContext> open_decoder(int max_pixels) const {
    check_pixels({stream_.codecpar->width, stream_.codecpar->height}, max_pixels);
    const AVCodec* decoder = lib().avcodec_find_decoder(stream_.codecpar->codec_id);
    Owned<AVCodecContext> codec = own(lib().avcodec_alloc_context3(decoder));
    const int result = lib().avcodec_parameters_to_context(codec.get(), stream_.codecpar);
    codec->pkt_timebase = stream_.time_base;
    codec->thread_count = 0;
    codec->flags |= AV_CODEC_FLAG_BITEXACT;
    if (decoder == nullptr || result < 0 || lib().avcodec_open2(codec.get(), decoder, nullptr) < 0) {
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
        if (frame_->decode_error_flags != 0 || (frame_->flags & AV_FRAME_FLAG_CORRUPT) != 0) note_bad_frame();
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

  void record_time() {
    std::vector<double>& times = timeline_.frame_times;
    const double duration = 1 / own_rate_.value();
    double time = times.empty() ? 0 : times.back() + duration;
    if (frame_->best_effort_timestamp != AV_NOPTS_VALUE) time = seconds_of(frame_->best_effort_timestamp, stream_);
    times.push_back(time);
    const double drift = time - times.front() - static_cast<double>(times.size() - 1) * duration;
    if (std::abs(drift) > duration / 4 + av_q2d(stream_.time_base) / 2 && !std::exchange(is_uneven_, true)) {
      add_note(
          fmt::format("{} has a variable frame rate: every frame is kept, at a constant {} fps; only a container "
                      "such as .mkv also keeps their times",
                      name(), frame_rate_text(format().frame_rate)));
    }
  }

  bool read_frame(Picture& picture) override {
    if (next_frame() > 0 && !decode()) return false;
    converter_.convert(*frame_, picture);
    note_changes();
    record_time();
    return true;
  }

  std::unique_ptr<Demuxer> demuxer_;
  AVStream& stream_;
  Owned<AVCodecContext> codec_;
  Owned<AVFrame> frame_ = own(lib().av_frame_alloc());
  FrameConverter converter_;
  Timeline timeline_;
  Rational own_rate_;
  bool is_uneven_ = false;
};

}  // namespace

Source open_track(std::unique_ptr<Demuxer> demuxer, const InputOptions& options) {
  AVStream& video = demuxer->select_video();
  if (video.codecpar->codec_tag == kZoeFourcc) return std::make_unique<MuxedStreamInput>(std::move(demuxer));
  return std::make_unique<CompressedReader>(std::move(demuxer), video, options);
}

std::unique_ptr<StreamInput> open_muxed_stream(std::unique_ptr<Demuxer> demuxer) {
  const AVCodecParameters& track = *demuxer->select_video().codecpar;
  if (track.codec_tag != kZoeFourcc) {
    throw Error(fmt::format("{} is not a Zoetrope stream but holds {}; 'zoe encode' makes one from it", demuxer->name(),
                            lib().avcodec_get_name(track.codec_id)));
  }
  return std::make_unique<MuxedStreamInput>(std::move(demuxer));
}

}  // namespace zoe::ffmpeg
