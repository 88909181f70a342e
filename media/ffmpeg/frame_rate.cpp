#include "media/ffmpeg/frame_rate.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "media/format_names.h"

namespace zoe::ffmpeg {
namespace {

bool is_rate(AVRational rate) { return rate.num > 0 && rate.den > 0; }
bool is_within(double share, double rate, double other) { return std::abs(rate / other - 1) < share; }

/// What the header and the first few packets say.
AVRational declared_rate(const Demuxer& demuxer, AVStream& video) {
  const AVRational nominal = lib().av_guess_frame_rate(&demuxer.context(), &video, nullptr);
  const AVRational mean = video.avg_frame_rate;
  return is_rate(mean) && !is_within(0.002, av_q2d(nominal), av_q2d(mean)) ? mean : nominal;
}

/// Counts the packets of a file, or of as much of a large one as can be read in a moment. Gives nothing for a
/// broadcast that keeps its `period` but for a few dropouts.
std::optional<double> counted_rate(const Demuxer& source, double period) {
  constexpr int64_t kMostBytes = int64_t{128} << 20;
  Demuxer demuxer(InputFile(source.path_to_reopen()), source.context().iformat);
  const AVStream& video = demuxer.select_video(source.video().index);
  double first = std::numeric_limits<double>::infinity();
  double last = -first;
  double last_duration = 0;
  int64_t frames = 0;
  int64_t uneven_steps = 0;
  std::optional<double> decode_time;
  for (int64_t bytes = 0; bytes < kMostBytes;) {
    const AVPacket* packet = demuxer.read();
    if (packet == nullptr) break;
    bytes += packet->size;
    ++frames;
    if (packet->dts != AV_NOPTS_VALUE) {
      const double now = seconds_of(packet->dts, video);
      uneven_steps += decode_time && !is_within(0.1, now - *decode_time, period) ? 1 : 0;
      decode_time = now;
    }
    const std::optional<double> time = time_of(*packet, video);
    if (!time) continue;
    first = std::min(first, *time);
    if (*time > last) last_duration = seconds_of(packet->duration, video);
    last = std::max(last, *time);
  }
  constexpr int kFramesPerDropout = 50;
  if (!(last > first) || (source.has_free_clock() && uneven_steps * kFramesPerDropout < frames)) return std::nullopt;
  if (last_duration <= av_q2d(video.time_base)) last_duration = (last - first) / static_cast<double>(frames - 1);
  return static_cast<double>(frames) / (last - first + last_duration);
}

/// Where FFmpeg finds no rate, it gives that of the clock, such as 1000 fps.
bool is_time_base(AVRational rate, const AVStream& video) {
  constexpr int kCoarsestClock = 600;
  return av_q2d(rate) >= kCoarsestClock && av_cmp_q(rate, av_inv_q(video.time_base)) == 0;
}

AVRational mean_or_declared_rate(const Demuxer& demuxer, AVStream& video) {
  const AVRational declared = declared_rate(demuxer, video);
  if (demuxer.is_format("mov")) return declared;  // Its index has given the mean.
  const std::optional<double> counted =
      demuxer.path_to_reopen().empty() ? std::nullopt : counted_rate(demuxer, 1 / av_q2d(declared));
  if (!counted) return is_time_base(declared, video) ? AVRational{} : declared;
  // A few lost frames do not make a rate variable, and interlaced video may have a packet for each field.
  const bool has_fields = video.codecpar->field_order > AV_FIELD_PROGRESSIVE && *counted > av_q2d(declared);
  if (is_rate(declared) && (has_fields || is_within(0.02, *counted, av_q2d(declared)))) return declared;
  constexpr int kLargestTerm = 100000;
  return lib().av_d2q(*counted >= 1 ? std::round(*counted * 1000) / 1000 : *counted, kLargestTerm);
}

/// FFmpeg 6.1 and later give the track of a bare stream their default of 25 fps, whatever its headers say.
AVRational bare_rate(const Demuxer& demuxer, AVStream& video, const AVCodecContext& decoder) {
  constexpr int kFastestCamera = 1000;  // MPEG-4's headers may have only their clock's rate.
  if (is_rate(decoder.framerate) && av_q2d(decoder.framerate) < kFastestCamera) return decoder.framerate;
  return lib().av_guess_frame_rate(&demuxer.context(), &video, nullptr);
}

}  // namespace

std::optional<Rational> frame_rate_of(const Demuxer& demuxer, AVStream& video, const AVCodecContext& decoder) {
  if (demuxer.holds_images()) return std::nullopt;
  const AVRational rate =
      demuxer.has_times() ? mean_or_declared_rate(demuxer, video) : bare_rate(demuxer, video, decoder);
  if (!is_rate(rate)) return std::nullopt;
  // Matroska turns 60000/1001 into 19001/317.
  return ntsc_rate_near(av_q2d(rate))
      .value_or(Rational{static_cast<uint32_t>(rate.num), static_cast<uint32_t>(rate.den)});
}

}  // namespace zoe::ffmpeg
