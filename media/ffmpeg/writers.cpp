#include "media/ffmpeg/writers.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <climits>
#include <vector>

#include "common/error.h"
#include "media/ffmpeg/container_writer.h"
#include "media/ffmpeg/frame_converter.h"
#include "media/ffmpeg/metadata.h"

namespace zoe::ffmpeg {
namespace {

class MuxedStreamOutput : public StreamOutput {
 public:
  MuxedStreamOutput(const std::string& path, const AVCodecParameters& codec, const VideoFormat& format,
                    const Carryover& carryover, PacketTiming timing)
      : container_({path}, codec, format, carryover), timing_(timing) {}

  void write(std::span<const uint8_t> packet, const FrameInfo& frame) override {
    if (!held_.empty()) container_.write(held_, held_index_, held_is_key_);
    held_.assign(packet.begin(), packet.end());
    held_index_ = timing_ == PacketTiming::kRising ? packets_ : frame.display_index;
    held_is_key_ = frame.type == FrameType::kI;
    ++packets_;
  }

  void finish(std::span<const uint8_t> end_marker) override {
    held_.insert(held_.end(), end_marker.begin(), end_marker.end());
    container_.write(held_, held_index_, held_is_key_);
    container_.finish();
  }

 private:
  ContainerWriter container_;
  PacketTiming timing_;
  int64_t packets_ = 0;
  std::vector<uint8_t> held_;  ///< The end marker joins the last frame, so that packets and frames are equal in number.
  int64_t held_index_ = 0;
  bool held_is_key_ = false;
};

/// One of FFmpeg's encoders that answers each frame with its packet.
class StillEncoder {
 public:
  StillEncoder(AVCodecID id, const VideoFormat& format, AVPixelFormat pixels) : id_(id) {
    const AVCodec* encoder = lib().avcodec_find_encoder(id);
    if (encoder == nullptr) check(AVERROR_ENCODER_NOT_FOUND);
    codec_ = own(lib().avcodec_alloc_context3(encoder));
    codec_->width = format.geometry.width;
    codec_->height = format.geometry.height;
    codec_->pix_fmt = pixels;
    codec_->time_base = av_inv_q(to_av(format.frame_rate));
    codec_->gop_size = 1;
    codec_->thread_type = FF_THREAD_SLICE;
    codec_->thread_count = 0;
    constexpr int kSmallestSliced = 32;  // FFV1 version 3 has slices and checksums, but not for tiny pictures.
    if (id == AV_CODEC_ID_FFV1) codec_->level = std::min(codec_->width, codec_->height) >= kSmallestSliced ? 3 : 1;
    check(lib().avcodec_open2(codec_.get(), encoder, nullptr));
  }

  Owned<AVCodecParameters> parameters() const {
    Owned<AVCodecParameters> result = own(lib().avcodec_parameters_alloc());
    check(lib().avcodec_parameters_from_context(result.get(), codec_.get()));
    return result;
  }

  /// Valid until the next call.
  std::span<const uint8_t> encode(AVFrame& frame) {
    frame.pts = frames_++;
    check(lib().avcodec_send_frame(codec_.get(), &frame));
    check(lib().avcodec_receive_packet(codec_.get(), packet_.get()));
    return {packet_->data, static_cast<size_t>(packet_->size)};
  }

  void check(int result) const {
    if (result >= 0) return;
    throw Error(fmt::format("FFmpeg cannot write this video as {}: {}; write Y4M", lib().avcodec_get_name(id_),
                            error_text(result)));
  }

 private:
  AVCodecID id_;
  Owned<AVCodecContext> codec_;
  Owned<AVPacket> packet_ = own(lib().av_packet_alloc());
  int64_t frames_ = 0;
};

/// For a codec that loses nothing, and whose every frame is a key frame.
class LosslessWriter : public PlayableWriter {
 public:
  LosslessWriter(AVCodecID codec, const ContainerTarget& target, const VideoFormat& format, const Carryover& carryover)
      : format_(format),
        encoder_(codec, format, pixel_format_of(format.geometry)),
        container_(target, *encoder_.parameters(), format, carryover) {}

  void write(const Picture& picture) override {
    const Owned<AVFrame> frame = frame_over(picture);
    write_metadata(format_, *frame);
    container_.write(encoder_.encode(*frame), frames_++, true);
  }

  void finish() override { container_.finish(); }
  double break_off() override { return container_.break_off(); }

 private:
  VideoFormat format_;
  StillEncoder encoder_;
  ContainerWriter container_;
  int64_t frames_ = 0;
};

AVPixelFormat png_format_for(const Geometry& geometry) {
  if (geometry.chroma == ChromaFormat::kGrey) return geometry.bit_depth > 8 ? AV_PIX_FMT_GRAY16BE : AV_PIX_FMT_GRAY8;
  return geometry.bit_depth > 8 ? AV_PIX_FMT_RGB48BE : AV_PIX_FMT_RGB24;
}

class PngWriter : public VideoWriter {
 public:
  PngWriter(std::string pattern, const VideoFormat& format, int64_t first_number)
      : pattern_(std::move(pattern)),
        number_(first_number),
        encoder_(AV_CODEC_ID_PNG, format, png_format_for(format.geometry)) {
    const Geometry& geometry = format.geometry;
    const Size size{geometry.width, geometry.height};
    const bool full_range = format.range == ColourRange::kFull || geometry.chroma == ChromaFormat::kGrey;
    scaler_ = make_scaler({size, pixel_format_of(geometry), full_range}, {size, png_format_for(geometry), true},
                          format.colour.matrix);
    converted_->width = size.width;
    converted_->height = size.height;
    converted_->format = png_format_for(geometry);
    encoder_.check(lib().av_frame_get_buffer(converted_.get(), 0));
  }

  void write(const Picture& picture) override {
    std::array<char, PATH_MAX> path{};
    const bool numbered =
        lib().av_get_frame_filename2(path.data(), path.size(), pattern_.c_str(), static_cast<int>(number_++), 0) == 0;
    if (file_ && !numbered) {
      throw UsageError(
          fmt::format("'{}' names one picture; use a pattern such as frame%04d.png, or --frames 1", pattern_));
    }
    finish();
    const Owned<AVFrame> frame = frame_over(picture);
    lib().sws_scale(scaler_.get(), frame->data, frame->linesize, 0, frame->height, converted_->data,
                    converted_->linesize);
    file_.emplace(numbered ? path.data() : pattern_).write(encoder_.encode(*converted_));
  }

  void finish() override {
    if (file_) file_->commit();
  }

 private:
  std::string pattern_;
  int64_t number_;
  StillEncoder encoder_;
  Owned<SwsContext> scaler_;
  Owned<AVFrame> converted_ = own(lib().av_frame_alloc());
  std::optional<OutputFile> file_;
};

}  // namespace

std::unique_ptr<StreamOutput> create_muxed_stream(const std::string& path, const VideoFormat& format,
                                                  std::span<const uint8_t> sequence_header, const Carryover& carryover,
                                                  PacketTiming timing) {
  const Owned<AVCodecParameters> codec = own(lib().avcodec_parameters_alloc());
  codec->codec_tag = kZoeFourcc;
  // A key packet with its own time may come before packets with earlier times.
  codec->video_delay = timing == PacketTiming::kExactKeys ? 1 : 0;
  set_extradata(*codec, sequence_header);
  return std::make_unique<MuxedStreamOutput>(path, *codec, format, carryover, timing);
}

std::unique_ptr<VideoWriter> create_ffv1(const std::string& path, const VideoFormat& format,
                                         const Carryover& carryover) {
  return std::make_unique<LosslessWriter>(AV_CODEC_ID_FFV1, ContainerTarget{path}, format, carryover);
}

std::unique_ptr<PlayableWriter> create_uncompressed(const ContainerTarget& target, const VideoFormat& format,
                                                    const Carryover& carryover) {
  return std::make_unique<LosslessWriter>(AV_CODEC_ID_RAWVIDEO, target, format, carryover);
}

std::unique_ptr<VideoWriter> create_png_files(const std::string& pattern, const VideoFormat& format,
                                              int64_t first_number) {
  return std::make_unique<PngWriter>(pattern, format, first_number);
}

}  // namespace zoe::ffmpeg
