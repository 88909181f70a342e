#include "media/ffmpeg/pcm_unpacker.h"

#include <string_view>
#include <utility>

namespace zoe::ffmpeg {
namespace {

bool has_16_bits(int format) { return format == AV_SAMPLE_FMT_S16 || format == AV_SAMPLE_FMT_S16P; }
bool has_32_bits(int format) { return format == AV_SAMPLE_FMT_S32 || format == AV_SAMPLE_FMT_S32P; }

/// In the top of 32 bits.
uint32_t sample_at(const AVFrame& frame, int index, int channel, int channels) {
  const bool is_planar = frame.format == AV_SAMPLE_FMT_S16P || frame.format == AV_SAMPLE_FMT_S32P;
  const uint8_t* plane = frame.extended_data[is_planar ? channel : 0];
  const int position = is_planar ? index : index * channels + channel;
  return has_16_bits(frame.format) ? uint32_t{reinterpret_cast<const uint16_t*>(plane)[position]} << 16
                                   : reinterpret_cast<const uint32_t*>(plane)[position];
}

}  // namespace

bool PcmUnpacker::is_packed(const AVCodecParameters& codec) {
  return codec.codec_id == AV_CODEC_ID_PCM_BLURAY || codec.codec_id == AV_CODEC_ID_PCM_DVD ||
         codec.codec_id == AV_CODEC_ID_S302M;
}

std::unique_ptr<PcmUnpacker> PcmUnpacker::create(const AVCodecParameters& codec) {
  const bool is_pcm = is_packed(codec) || std::string_view(lib().avcodec_get_name(codec.codec_id)).starts_with("pcm_");
  if (!is_pcm || !(has_16_bits(codec.format) || has_32_bits(codec.format))) return nullptr;
  Owned<AVCodecContext> decoder = open_decoder(codec, {1, codec.sample_rate});
  return decoder ? std::make_unique<PcmUnpacker>(std::move(decoder), codec) : nullptr;
}

PcmUnpacker::PcmUnpacker(Owned<AVCodecContext> decoder, const AVCodecParameters& codec) : decoder_(std::move(decoder)) {
  if (lib().avcodec_parameters_copy(plain_.get(), &codec) < 0) throw std::bad_alloc();
  const bool fits_24_bits = codec.bits_per_raw_sample > 0 && codec.bits_per_raw_sample <= 24;
  const int bits = has_16_bits(codec.format) ? 16 : fits_24_bits ? 24 : 32;
  plain_->codec_id = bits == 16 ? AV_CODEC_ID_PCM_S16LE : bits == 24 ? AV_CODEC_ID_PCM_S24LE : AV_CODEC_ID_PCM_S32LE;
  plain_->format = bits == 16 ? AV_SAMPLE_FMT_S16 : AV_SAMPLE_FMT_S32;
  plain_->bits_per_coded_sample = plain_->bits_per_raw_sample = bits;
  plain_->block_align = bits / 8 * channels_of(codec);
  plain_->bit_rate = int64_t{8} * plain_->block_align * codec.sample_rate;
  plain_->frame_size = 0;
}

Owned<AVPacket> PcmUnpacker::unpack(const AVPacket& packet) {
  if (lib().avcodec_send_packet(decoder_.get(), &packet) < 0) return nullptr;
  const int channels = channels_of(*plain_);
  const int bits = plain_->bits_per_coded_sample;
  std::string bytes;
  while (lib().avcodec_receive_frame(decoder_.get(), frame_.get()) >= 0) {
    if (channels_of(*frame_) != channels || frame_->sample_rate != plain_->sample_rate) continue;
    for (int index = 0; index < frame_->nb_samples; ++index) {
      for (int channel = 0; channel < channels; ++channel) {
        const uint32_t sample = sample_at(*frame_, index, channel, channels);
        for (int shift = 32 - bits; shift < 32; shift += 8) bytes.push_back(static_cast<char>(sample >> shift));
      }
    }
  }
  if (bytes.empty()) return nullptr;
  Owned<AVPacket> plain = new_packet(bytes.size());
  bytes.copy(reinterpret_cast<char*>(plain->data), bytes.size());
  plain->flags = AV_PKT_FLAG_KEY;
  return plain;
}

}  // namespace zoe::ffmpeg
