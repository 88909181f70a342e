#include <fmt/format.h>

#include <algorithm>

#include "media/ffmpeg/extras.h"
#include "media/ffmpeg/track_copier.h"

namespace zoe::ffmpeg {
namespace {

bool is_text(const AVCodecParameters& codec) {
  const AVCodecDescriptor* kind = lib().avcodec_descriptor_get(codec.codec_id);
  return kind != nullptr && (kind->props & AV_CODEC_PROP_TEXT_SUB) != 0;
}

/// Turns text subtitles of one form into another.
class TextConverter {
 public:
  /// Null unless the track has text that FFmpeg can convert.
  static std::unique_ptr<TextConverter> create(const AVStream& from, AVCodecID target) {
    // Closed captions come a letter at a time, and not as cues.
    if (!is_text(*from.codecpar) || from.codecpar->codec_id == AV_CODEC_ID_EIA_608) return nullptr;
    auto converter = std::make_unique<TextConverter>();
    converter->decoder_ = open_decoder(*from.codecpar, from.time_base);
    return converter->decoder_ && converter->open_encoder(target) ? std::move(converter) : nullptr;
  }

  const AVCodecParameters& codec() const { return *codec_; }

  /// Null if the packet has no text.
  Owned<AVPacket> convert(const AVPacket& source) {
    const Owned<AVPacket> input = own(lib().av_packet_clone(&source));
    AVSubtitle cue{};
    int has_cue = 0;
    if (lib().avcodec_decode_subtitle2(decoder_.get(), &cue, &has_cue, input.get()) < 0 || has_cue == 0) return nullptr;
    constexpr size_t kMarkupPerByte = 16;
    Owned<AVPacket> packet = new_packet(1024 + kMarkupPerByte * source.size);
    cue.start_display_time = 0;
    const int size =
        cue.num_rects > 0 ? lib().avcodec_encode_subtitle(encoder_.get(), packet->data, packet->size, &cue) : 0;
    lib().avsubtitle_free(&cue);
    if (size <= 0) return nullptr;
    packet->size = size;
    return packet;
  }

 private:
  bool open_encoder(AVCodecID target) {
    const AVCodec* encoder = lib().avcodec_find_encoder(target);
    if (encoder == nullptr) return false;
    encoder_ = own(lib().avcodec_alloc_context3(encoder));
    encoder_->time_base = {1, 1000};
    const int size = decoder_->subtitle_header_size;
    encoder_->subtitle_header = static_cast<uint8_t*>(allocated(lib().av_mallocz(size + 1)));
    encoder_->subtitle_header_size = size;
    std::copy_n(decoder_->subtitle_header, size, encoder_->subtitle_header);
    return lib().avcodec_open2(encoder_.get(), encoder, nullptr) >= 0 &&
           lib().avcodec_parameters_from_context(codec_.get(), encoder_.get()) >= 0;
  }

  Owned<AVCodecContext> decoder_;
  Owned<AVCodecContext> encoder_;
  Owned<AVCodecParameters> codec_ = own(lib().avcodec_parameters_alloc());
};

class SubtitleCopier : public TrackCopier {
 public:
  SubtitleCopier(const AVStream& from, std::unique_ptr<TextConverter> converter, const AVStream& to, bool may_overlap)
      : tick_(av_q2d(from.time_base)), converter_(std::move(converter)), to_(to), may_overlap_(may_overlap) {}

  std::vector<PlacedPacket> copy(const AVPacket& source, std::optional<double> time, bool /*follows_join*/) override {
    if (time) last_time_ = *time;
    const double end = last_time_ + static_cast<double>(std::max<int64_t>(source.duration, 0)) * tick_;
    if (last_time_ < 0 && end <= 0) return {};
    Owned<AVPacket> packet = converter_ ? converter_->convert(source) : own(lib().av_packet_clone(&source));
    if (!packet) return {};
    packet->flags = AV_PKT_FLAG_KEY;
    const bool must_wait = !may_overlap_ && last_end_ < end;
    const double start = std::max(last_time_, must_wait ? last_end_ : 0);
    last_end_ = std::max(last_end_, end);
    std::vector<PlacedPacket> placed;
    placed.push_back({std::move(packet), &to_, {start, end - start}});
    return placed;
  }

 private:
  double tick_;
  std::unique_ptr<TextConverter> converter_;  ///< Null where packets are copied as they are.
  const AVStream& to_;
  bool may_overlap_;
  double last_time_ = 0;
  double last_end_ = 0;
};

}  // namespace

std::unique_ptr<TrackCopier> copy_subtitle_track(const AVStream& from, Muxer& muxer, const Carryover& carryover) {
  if (muxer.is_nut() && is_text(*from.codecpar)) return nullptr;  // It would lose how long each cue is shown.
  std::unique_ptr<TextConverter> converter;
  if (!muxer.holds(*from.codecpar)) {
    converter = TextConverter::create(from, muxer.is_mov() ? AV_CODEC_ID_MOV_TEXT : AV_CODEC_ID_ASS);
    if (!converter || !muxer.holds(converter->codec())) return nullptr;
    carryover.note(fmt::format("the {} subtitles of track {} are kept as {}",
                               lib().avcodec_get_name(from.codecpar->codec_id), from.index,
                               lib().avcodec_get_name(converter->codec().codec_id)));
  }
  AVStream& to = muxer.add_track(converter ? converter->codec() : *from.codecpar, {1, 1000});
  copy_labels(from, to);
  return std::make_unique<SubtitleCopier>(from, std::move(converter), to, !muxer.is_mov());
}

}  // namespace zoe::ffmpeg
