#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/error.h"
#include "media/ffmpeg/extras.h"
#include "media/ffmpeg/pcm_unpacker.h"
#include "media/ffmpeg/track_copier.h"
#include "media/times/sound_placer.h"

namespace zoe::ffmpeg {
namespace {

/// The bytes of one sample of all channels; 0 unless the track is interleaved PCM.
int sample_bytes_of(const AVCodecParameters& codec) {
  const std::string_view name = lib().avcodec_get_name(codec.codec_id);
  if (!name.starts_with("pcm_") || name.ends_with("_planar")) return 0;
  return lib().av_get_exact_bits_per_sample(codec.codec_id) / 8 * channels_of(codec);
}

class AudioCopier : public TrackCopier {
 public:
  AudioCopier(const AVStream& from, std::unique_ptr<PcmUnpacker> unpacker, const AVStream& to, const Muxer& muxer,
              bool is_from_start)
      : tick_(av_q2d(from.time_base)),
        unpacker_(std::move(unpacker)),
        to_(to),
        sample_rate_(to.codecpar->sample_rate),
        sample_bytes_(sample_bytes_of(*to.codecpar)),
        placer_({.rounding = rounding_for(muxer),
                 .keeps_priming = is_from_start,
                 .is_divisible = sample_bytes_ > 0,
                 .is_gapless = sample_bytes_ > 0 && muxer.is_mov()}) {}

  std::vector<PlacedPacket> copy(const AVPacket& source, std::optional<double> time, bool follows_join) override {
    if (follows_join) placer_.note_join();
    // An edit list hides it. Before the start, that is for the placer to judge.
    if ((source.flags & AV_PKT_FLAG_DISCARD) != 0 && time >= 0) return {};
    Owned<AVPacket> packet = unpacker_ ? unpacker_->unpack(source) : own(lib().av_packet_clone(&source));
    if (!packet) return {};
    packet->flags &= AV_PKT_FLAG_KEY;
    const double duration = duration_of(*packet);
    const auto place = placer_.place(time, duration, (packet->flags & AV_PKT_FLAG_KEY) != 0);
    if (!place) return {};

    std::vector<PlacedPacket> placed = silence(place->time - place->silence, place->silence);
    const int cut = std::min(static_cast<int>(samples_in(place->cut)) * sample_bytes_, packet->size);
    packet->data += cut;
    packet->size -= cut;
    if (packet->size > 0) placed.push_back({std::move(packet), &to_, {place->time, duration - place->cut}});
    return placed;
  }

  bool takes_for_priming(double time) const override { return placer_.takes_for_priming(time); }

 private:
  double rounding_for(const Muxer& muxer) const {
    constexpr double kDiscPacking = 0.005;  // A disc's packet has the time of the first audio frame that starts in it.
    constexpr double kMilliseconds = 0.0015;
    return unpacker_ ? kDiscPacking : muxer.is_matroska() ? 0 : kMilliseconds;
  }

  int64_t samples_in(double seconds) const { return std::llround(seconds * sample_rate_); }
  double seconds_in(int64_t samples) const { return static_cast<double>(samples) / sample_rate_; }

  /// The container's figure is rounded, and the codec's may not hold for every packet.
  double duration_of(const AVPacket& packet) const {
    if (sample_bytes_ > 0) return seconds_in(packet.size / sample_bytes_);
    const double stated = static_cast<double>(packet.duration) * tick_;
    const double usual = seconds_in(lib().av_get_audio_frame_duration2(to_.codecpar, packet.size));
    return usual > 0 && (stated <= 0 || stated > usual - tick_) ? usual : std::max(stated, 0.0);
  }

  std::vector<PlacedPacket> silence(double start, double seconds) const {
    std::vector<PlacedPacket> placed;
    const int64_t samples = samples_in(seconds);
    if (samples == 0) return placed;
    const int64_t step = std::max(sample_rate_ / 10, 1);
    const Owned<AVPacket> quiet = new_packet(step * sample_bytes_);
    std::fill_n(quiet->data, quiet->size, quiet_byte());
    quiet->flags = AV_PKT_FLAG_KEY;
    for (int64_t done = 0; done < samples; done += step) {
      const int64_t count = std::min(step, samples - done);
      Owned<AVPacket> packet = own(lib().av_packet_clone(quiet.get()));
      packet->size = static_cast<int>(count) * sample_bytes_;
      placed.push_back({std::move(packet), &to_, {start + seconds_in(done), seconds_in(count)}});
    }
    return placed;
  }

  uint8_t quiet_byte() const {
    switch (to_.codecpar->codec_id) {
      case AV_CODEC_ID_PCM_U8: return 0x80;
      case AV_CODEC_ID_PCM_ALAW: return 0xD5;
      case AV_CODEC_ID_PCM_MULAW: return 0xFF;
      default: return 0;
    }
  }

  double tick_;
  std::unique_ptr<PcmUnpacker> unpacker_;  ///< Null where packets are copied as they are.
  const AVStream& to_;
  int sample_rate_;
  int sample_bytes_;
  SoundPlacer placer_;
};

}  // namespace

std::unique_ptr<TrackCopier> copy_audio_track(const AVStream& from, Muxer& muxer, const Carryover& carryover) {
  const char* name = lib().avcodec_get_name(from.codecpar->codec_id);
  const bool is_held = !PcmUnpacker::is_packed(*from.codecpar) && muxer.holds(*from.codecpar);
  std::unique_ptr<PcmUnpacker> unpacker = is_held ? nullptr : PcmUnpacker::create(*from.codecpar);
  if (!is_held && !unpacker) {
    throw Error(
        fmt::format("cannot copy the {} audio of track {} into '{}'; use another of .mkv, .mov and .nut, or --no-audio",
                    name, from.index, muxer.path()));
  }
  const AVCodecParameters& codec = unpacker ? unpacker->plain() : *from.codecpar;
  if (unpacker) {
    carryover.note(fmt::format("the {} audio of track {} is kept as {}, with the same samples", name, from.index,
                               lib().avcodec_get_name(codec.codec_id)));
  }
  AVStream& to = muxer.add_track(codec, {1, codec.sample_rate});
  copy_labels(from, to);
  return std::make_unique<AudioCopier>(from, std::move(unpacker), to, muxer, carryover.first_frame == 0);
}

}  // namespace zoe::ffmpeg
