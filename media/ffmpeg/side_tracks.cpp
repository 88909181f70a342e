#include "media/ffmpeg/side_tracks.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "media/text.h"

namespace zoe::ffmpeg {
namespace {

/// How far apart in time a file may hold its tracks, in seconds.
constexpr double kTrackSpread = 3;

/// Chapters and time codes come as tracks in MOV, and are copied as what they are.
bool is_copied_otherwise(const Demuxer& source, const AVStream& track) {
  const AVCodecParameters& codec = *track.codecpar;
  const bool is_chapters =
      source.is_format("mov") && codec.codec_id == AV_CODEC_ID_BIN_DATA && codec.codec_tag == MKTAG('t', 'e', 'x', 't');
  return is_chapters || codec.codec_tag == MKTAG('t', 'm', 'c', 'd') || codec.codec_id == AV_CODEC_ID_DVD_NAV ||
         codec.codec_type == AVMEDIA_TYPE_ATTACHMENT || is_cover(track);
}

/// Whether Zoetrope wrote it, and no other program has cut or copied it: FFmpeg's header, without FFmpeg's name.
bool is_own_mov(const Demuxer& source) {
  const AVDictionary* tags = source.context().metadata;
  return source.is_format("mov") && source.video().codecpar->codec_tag == kZoeFourcc &&
         tag_of(tags, "minor_version") == "512" && !tag_of(tags, "encoder");
}

/// A muxer tells from AAC's first packet whether it has these headers, and then has no use for a packet without one.
bool is_broken_adts(const AVPacket& packet, const AVCodecParameters& codec) {
  if (codec.codec_id != AV_CODEC_ID_AAC || codec.extradata_size > 0) return false;
  return packet.size < 2 || packet.data[0] != 0xFF || packet.data[1] < 0xF0;
}

/// Such as "track 2 (ac3 audio)".
std::string track_text(const AVStream& track) {
  const AVCodecParameters& codec = *track.codecpar;
  const char* type = lib().av_get_media_type_string(codec.codec_type);
  const std::string name = codec.codec_id != AV_CODEC_ID_NONE ? lib().avcodec_get_name(codec.codec_id) : "unknown";
  return fmt::format("track {} ({} {})", track.index, name, type != nullptr ? type : "data");
}

}  // namespace

SideTracks::SideTracks(const Demuxer& source, Muxer& muxer, const Carryover& carryover, double seconds)
    : muxer_(muxer), note_(carryover.note), is_from_start_(carryover.first_frame == 0) {
  const std::string path = source.path_to_reopen();
  std::optional<Demuxer> survey;
  if (!path.empty() && source.may_hide_tracks()) {
    survey.emplace(InputFile(path), source.context().iformat, seconds + kTrackSpread)
        .select_video(source.video().index);
  }
  const Demuxer& tracks = survey ? *survey : source;
  for (const AVStream* track : tracks.streams()) {
    const bool is_unwanted = track->codecpar->codec_type == AVMEDIA_TYPE_AUDIO && !carryover.copy_audio;
    if (track == &tracks.video() || is_unwanted || is_copied_otherwise(tracks, *track)) continue;
    add_track(tracks, *track, carryover);
  }
  if (!copiers_.empty()) open(source, carryover);
}

void SideTracks::open(const Demuxer& source, const Carryover& carryover) {
  constexpr double kLongestSubtitle = 60;
  const FrameTimes& frames = carryover.timeline->frames;
  const double start = frames.time_of(carryover.first_frame) - (has_subtitles_ ? kLongestSubtitle : kTrackSpread);
  demuxer_ = source.open_again();
  // Only a video that was itself sought is sure to be on the file's own clock.
  if (source.has_resumed() && start > frames.time_of(0) && !demuxer_->resume_near(start, TimeSide::kBefore))
    demuxer_ = source.open_again();
  std::set<int> wanted;
  for (const auto& [index, copier] : copiers_) wanted.insert(index);
  demuxer_->read_only(wanted);
}

void SideTracks::add_track(const Demuxer& source, const AVStream& track, const Carryover& carryover) {
  const AVCodecParameters& codec = *track.codecpar;
  const bool is_audio = codec.codec_type == AVMEDIA_TYPE_AUDIO;
  const auto leave_out = [&](const std::string& reason) {
    carryover.note(fmt::format("{} is left out, {}", track_text(track), reason));
  };
  if (!is_audio && codec.codec_type != AVMEDIA_TYPE_SUBTITLE) {
    leave_out("since only audio and subtitles are copied beside the video");
  } else if (source.is_of_another_programme(track)) {
    leave_out("since it belongs to another programme than the video");
  } else if (source.path_to_reopen().empty()) {
    if (!is_audio) leave_out("because the input is a pipe; give it as a file to keep the subtitles");
  } else if (is_audio && (codec.sample_rate <= 0 || channels_of(codec) <= 0)) {
    leave_out("since it is empty");
  } else if (auto copier = (is_audio ? copy_audio_track : copy_subtitle_track)(track, muxer_, carryover)) {
    copiers_[track.index] = std::move(copier);
    (is_audio ? has_audio_ : has_subtitles_) = true;
  } else {
    leave_out(fmt::format("since '{}' has no place for it{}", muxer_.path(), muxer_.is_matroska() ? "" : "; try .mkv"));
  }
}

std::optional<SideTracks::SourcePacket> SideTracks::read() {
  const AVPacket* packet = demuxer_ ? demuxer_->read() : nullptr;
  if (packet == nullptr) return std::nullopt;
  const AVStream& track = *demuxer_->streams()[packet->stream_index];
  return SourcePacket{own(lib().av_packet_clone(packet)), time_of(*packet, track),
                      track.codecpar->codec_type == AVMEDIA_TYPE_AUDIO, demuxer_->follows_join()};
}

std::vector<SideTracks::SourcePacket> SideTracks::read_opening() {
  std::vector<SourcePacket> opening;
  std::optional<double> first_sound;
  while (std::optional<SourcePacket> source = read()) {
    const std::optional<double> time = source->is_audio ? source->time : std::nullopt;
    opening.push_back(std::move(*source));
    if (!time) continue;
    if (!first_sound) first_sound = time;
    if (*time > *first_sound + kTrackSpread) break;
  }
  return opening;
}

bool SideTracks::is_early_sound(const SourcePacket& source) const {
  const double time = source.time.value_or(0);
  return source.is_audio && time < 0 && !copiers_.at(source.packet->stream_index)->takes_for_priming(time);
}

double SideTracks::start_near(double first_frame_time) {
  origin_ = first_frame_time;
  if (!is_from_start_ || !has_audio_) return origin_;
  const std::vector<SourcePacket> opening = read_opening();
  // Release 1.0.0 put the first picture at 0 and earlier sound behind an edit list. Later ones hide only priming.
  const bool plays_hidden_sound =
      first_frame_time == 0 && is_own_mov(*demuxer_) &&
      std::ranges::any_of(opening, [&](const SourcePacket& source) { return is_early_sound(source); });
  // Where a file has a start of its own, what lies before that is not played.
  const double floor = plays_hidden_sound || demuxer_->has_free_clock() ? std::numeric_limits<double>::lowest() : 0;
  for (const SourcePacket& source : opening) {
    if (plays_hidden_sound) source.packet->flags &= ~AV_PKT_FLAG_DISCARD;
    if (source.is_audio && source.time) origin_ = std::min(origin_, std::max(*source.time, floor));
  }
  for (const SourcePacket& source : opening) place(source);
  return origin_;
}

void SideTracks::place(const SourcePacket& source) {
  if (is_broken_adts(*source.packet, *demuxer_->streams()[source.packet->stream_index]->codecpar)) {
    note_damage(source.time.value_or(origin_) - origin_);
    return;
  }
  const std::optional<double> time = source.time ? std::optional(*source.time - origin_) : std::nullopt;
  for (PlacedPacket& placed :
       copiers_.at(source.packet->stream_index)->copy(*source.packet, time, source.follows_join)) {
    // A track's packets keep their order, even where their times jitter.
    double& due = last_due_.try_emplace(placed.track, placed.times.time).first->second;
    due = std::max(due, placed.times.time);
    if (source.is_audio || !has_audio_) read_until_ = due;
    due_.emplace(due, std::move(placed));
  }
}

void SideTracks::note_damage(double time) {
  if (std::exchange(has_said_damage_, true)) return;
  note_(fmt::format("damaged packets of audio are left out, the first at {:.1f} s", std::max(time, 0.0)));
}

void SideTracks::write_before(double time, double end) {
  constexpr double kSameTime = 1e-6;
  for (bool has_ended = false; !has_ended;) {
    const std::optional<SourcePacket> source = read_until_ < time + kTrackSpread ? read() : std::nullopt;
    if (source) place(*source);
    has_ended = !source;
    const double limit = (has_ended ? time : std::min(time, read_until_ - kTrackSpread)) - kSameTime;
    while (!due_.empty() && due_.begin()->first < limit) {
      PlacedPacket placed = std::move(due_.extract(due_.begin()).mapped());
      if (placed.track->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE) {
        placed.times.duration = std::min(placed.times.duration, end - placed.times.time);
      }
      if (!muxer_.write_unless_damaged(*placed.packet, *placed.track, placed.times)) note_damage(placed.times.time);
    }
  }
}

}  // namespace zoe::ffmpeg
