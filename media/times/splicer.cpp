#include "media/times/splicer.h"

#include <algorithm>
#include <cmath>

namespace zoe {
namespace {

// In seconds. FFmpeg's program has the same first two limits.
constexpr double kJitter = 0.1;         // A step back of less is no jump.
constexpr double kLongestPause = 10;    // Of all tracks at once, on a free-running clock.
constexpr double kShortestPause = 0.5;  // That is worth a look ahead.
constexpr double kInterleaving = 1.5;   // How far apart in time a file may hold its tracks.
constexpr double kLookAhead = 2.5;
constexpr double kParserDelay = 0.3;  // How much later than the sound a join may show in the video.
constexpr size_t kMostPacketsAhead = 20000;

}  // namespace

void Splicer::Track::advance(const SourceStamp& stamp, double by) {
  if (!stamp.time) {
    next += stamp.duration;
    return;
  }
  const double time = *stamp.time + by;
  end = latest ? std::max(end, stamp.end + by) : stamp.end + by;
  latest = stamp.is_ordered ? time : std::max(time, latest.value_or(time));
  next = *latest + stamp.duration;
}

std::optional<Splicer::Placement> Splicer::next() {
  if (peek(0) == nullptr) return std::nullopt;
  const SourceStamp stamp = ahead_.front();
  Track& track = tracks_[stamp.track];
  const int joins_before = track.joins;
  if (stamp.time && track.stray_packets == 0) choose_offset(track, stamp);
  double offset = track.offset;
  if (track.stray_packets > 0) {
    --track.stray_packets;
    offset = track.stray_offset;
  }
  if (stamp.role != TrackRole::kSubtitles) {
    track.advance(stamp, offset);
    if (stamp.time) {
      end_ = now_ ? std::max(end_, track.end) : track.end;
      now_ = std::max(*stamp.time + offset, now_.value_or(*stamp.time + offset));
    }
  }
  ahead_.pop_front();
  return Placement{offset, track.joins != joins_before};
}

bool Splicer::jumps_soon(int track) {
  constexpr int kFewPackets = 3;
  Track state = tracks_[track];
  const SourceStamp* stamp = nullptr;
  for (size_t index = 0, seen = 0; seen < kFewPackets && (stamp = peek(index)) != nullptr; ++index) {
    if (stamp->track != track) continue;
    if (jumps(state, *stamp, state.end)) return true;
    state.advance(*stamp, state.offset);
    ++seen;
  }
  return false;
}

const SourceStamp* Splicer::peek(size_t index) {
  while (index >= ahead_.size() && index < kMostPacketsAhead && !has_ended_) {
    const std::optional<SourceStamp> stamp = source_();
    has_ended_ = !stamp;
    if (stamp) ahead_.push_back(*stamp);
  }
  return index < ahead_.size() ? &ahead_[index] : nullptr;
}

bool Splicer::steps_back(const Track& track, const SourceStamp& stamp) const {
  const double jitter = free_running_ ? kJitter : kShortestPause;
  return stamp.time && stamp.is_ordered && track.latest && *stamp.time + track.offset < *track.latest - jitter;
}

bool Splicer::breaks(const Track& track, const SourceStamp& stamp) const {
  if (!stamp.time || !stamp.is_ordered) return false;
  return !track.latest || steps_back(track, stamp) || *stamp.time + track.offset > track.next + kShortestPause;
}

bool Splicer::jumps(const Track& track, const SourceStamp& stamp, double others_end) const {
  if (steps_back(track, stamp)) return true;
  if (!free_running_ || !breaks(track, stamp)) return false;
  const double step = *stamp.time + track.offset - others_end;
  return (track.latest ? step : std::abs(step)) > kLongestPause;
}

bool Splicer::is_nearer_after_join(const Track& track, double time) const {
  const double now = now_.value_or(0);
  return std::abs(time + newest_offset_ - now) < std::abs(time + track.offset - now);
}

void Splicer::take_offset(Track& track, double offset) const {
  track.offset = offset;
  track.joins = joins_;
  track.planned_offset.reset();
}

void Splicer::choose_offset(Track& track, const SourceStamp& stamp) {
  if (!now_) return;
  const double time = stamp.time.value();
  if (track.planned_offset) {
    if (jumps(track, stamp, track.end)) take_offset(track, *track.planned_offset);
    return;
  }
  const bool has_broken = breaks(track, stamp);
  if (track.joins < joins_ && is_nearer_after_join(track, time)) {
    // The track was silent at the last join. If it follows on, that may be by chance, or a parser held the packet back.
    const auto is_current = [&](double offset) { return std::abs(time + offset - *now_) < kLookAhead; };
    if (has_broken || (is_current(newest_offset_) && !is_current(track.offset))) take_offset(track, newest_offset_);
  }
  if (!has_broken || stamp.role == TrackRole::kSubtitles) return;
  // Without a free-running clock, the video's times are in order only from one key frame to the next.
  if ((free_running_ || stamp.role == TrackRole::kAudio) && mark_strays(track, stamp)) return;
  if (free_running_ || steps_back(track, stamp)) splice(track, stamp);
}

/// True if the track is back on its old clock within a second. Its packets until then just follow on.
bool Splicer::mark_strays(Track& track, const SourceStamp& first) {
  if (!track.latest || !breaks(track, first)) return false;
  int strays = 0;
  double seconds = 0;
  const SourceStamp* stamp = nullptr;
  for (size_t index = 0; seconds < 1 && (stamp = peek(index)) != nullptr; ++index) {
    if (stamp->track != first.track) continue;
    if (strays > 0 && stamp->time && std::abs(*stamp->time + track.offset - (track.next + seconds)) < kJitter / 2) {
      track.stray_packets = strays;
      track.stray_offset = track.next - first.time.value();
      return true;
    }
    ++strays;
    seconds += stamp->duration;
  }
  return false;
}

std::map<int, Splicer::Outlook> Splicer::look_ahead() {
  constexpr double kReordering = 0.7;
  std::map<int, Outlook> outlooks;
  std::map<int, double> seconds_read;
  double end = end_;
  for (size_t index = 0; const SourceStamp* stamp = peek(index); ++index) {
    if (stamp->role == TrackRole::kSubtitles) continue;
    const auto [entry, is_new] = outlooks.try_emplace(stamp->track);
    Outlook& outlook = entry->second;
    if (is_new) outlook.before = tracks_[stamp->track];
    double& seconds = seconds_read[stamp->track];
    if (!outlook.jump && jumps(outlook.before, *stamp, end)) {
      outlook.jump = *stamp;
      outlook.start = stamp->start;
      outlook.wait = seconds_read[ahead_.front().track];
    } else if (!outlook.jump) {
      outlook.before.advance(*stamp, outlook.before.offset);
      outlook.seconds += stamp->duration;
      end = std::max(end, outlook.before.end);
    } else if (stamp->time && seconds - outlook.seconds < kReordering && stamp->start > outlook.start - kReordering) {
      outlook.start = std::min(outlook.start, stamp->start);
    }
    seconds += stamp->duration;
    if (seconds > kLookAhead) break;
  }
  return outlooks;
}

void Splicer::splice(Track& track, const SourceStamp& stamp) {
  const std::map<int, Outlook> outlooks = look_ahead();
  const double time = stamp.time.value();
  const bool is_jump = jumps(track, stamp, end_);
  const auto is_videos_jump_at_this_join = [&](const Outlook& other) {
    if (!other.jump || other.jump->role != TrackRole::kVideo || other.before.planned_offset) return false;
    return is_jump ? other.seconds < kInterleaving : other.seconds < kParserDelay && other.wait < kShortestPause;
  };
  const Outlook* leader = is_jump ? &outlooks.at(stamp.track) : nullptr;
  bool is_alone = is_jump;
  bool another_goes_on = false;
  for (const auto& [index, other] : outlooks) {
    if (index == stamp.track) continue;
    another_goes_on |= goes_on(tracks_[index], other);
    is_alone &= !other.jump;
    if (is_videos_jump_at_this_join(other)) leader = &other;
  }
  if (is_alone && another_goes_on) {
    // The fault is this track's. If it is still near the others, their clock holds for it.
    const double now = now_.value();
    if (std::abs(time + track.offset - now) < kLongestPause) return;
    take_offset(track, (track.latest && now - track.next < kLookAhead ? track.next : now) - time);
  } else if (leader != nullptr) {
    plan_join(outlooks, *leader);
    if (is_jump || is_nearer_after_join(track, time)) take_offset(track, newest_offset_);
  }
}

bool Splicer::goes_on(const Track& track, const Outlook& outlook) const {
  const bool has_no_pause = outlook.before.next - track.next < outlook.seconds + kShortestPause;
  return track.latest && track.joins == joins_ && outlook.seconds > kInterleaving && has_no_pause;
}

void Splicer::plan_join(const std::map<int, Outlook>& outlooks, const Outlook& leader) {
  const auto joins_too = [&](const Outlook& outlook) {
    return outlook.jump && std::abs(outlook.start - leader.start) < kLongestPause;
  };
  // The leader may have been silent for long.
  const double leaders_end = end_ - leader.before.end > kLookAhead ? end_ : leader.before.end;
  double offset = (leader.before.latest ? leaders_end : end_) - leader.start;
  double overlap = 0;
  for (const auto& [index, outlook] : outlooks) {
    if (!joins_too(outlook) || !outlook.before.latest) continue;
    overlap = std::max(overlap, outlook.before.end - (outlook.start + offset));
  }
  // A little is only the padding that encoders put at both ends of the sound. For more, the picture waits.
  const double step = std::max(leader.jump.value().duration, 0.001);
  if (overlap > kJitter) offset += std::ceil(overlap / step) * step;

  ++joins_;
  newest_offset_ = offset;
  for (const auto& [index, outlook] : outlooks) {
    if (joins_too(outlook)) tracks_[index].planned_offset = offset;
  }
}

}  // namespace zoe
