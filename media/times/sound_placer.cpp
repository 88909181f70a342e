#include "media/times/sound_placer.h"

#include <algorithm>
#include <cmath>

namespace zoe {
namespace {

// In seconds.
constexpr double kLongestPriming = 0.12;  // HE-AAC's.
constexpr double kCaptureJitter = 0.1;    // Recorders that stamp sound as it arrives overlap it by up to this.
constexpr double kLongestSilence = 3600;  // A longer gap is a broken time, and must not fill the disk.
constexpr double kLessThanASample = 1e-6;

}  // namespace

std::optional<SoundPlacer::Place> SoundPlacer::place(std::optional<double> stamp, double duration, bool can_start) {
  const double time = stamp.value_or(source_end_.value_or(0));
  const std::optional<Place> place = end_ ? place_after(*end_, time, duration) : place_first(time, duration, can_start);
  source_end_ = time + duration;
  if (place) {
    end_ = place->time + duration - place->cut;
    is_catching_up_ = false;
  }
  return place;
}

bool SoundPlacer::takes_for_priming(double time) const {
  return rules_.keeps_priming && !rules_.is_divisible && time > -kLongestPriming;
}

std::optional<SoundPlacer::Place> SoundPlacer::place_first(double time, double duration, bool can_start) const {
  const bool is_tracks_start = !source_end_;
  if (time > -kLessThanASample) return can_start || is_tracks_start ? std::optional(Place{time}) : std::nullopt;
  if (rules_.is_divisible) return time + duration > 0 ? std::optional(Place{0, -time}) : std::nullopt;
  if (is_tracks_start && takes_for_priming(time)) return Place{time};
  return std::nullopt;
}

std::optional<SoundPlacer::Place> SoundPlacer::place_after(double end, double time, double duration) {
  const double gap = time - end;
  if (std::abs(gap) <= slack(duration)) return Place{end};
  if (gap > 0) return Place{time, 0, rules_.is_gapless && gap < kLongestSilence ? gap : 0};
  is_catching_up_ |= rules_.is_gapless || gap < -kCaptureJitter;
  if (!is_catching_up_) return Place{time};
  return rules_.is_divisible && -gap < duration ? std::optional(Place{end, -gap}) : std::nullopt;
}

/// How far a packet may be moved to follow on from the last.
double SoundPlacer::slack(double duration) const {
  constexpr double kUnnoticed = 0.02;
  if (rules_.is_divisible && is_catching_up_) return kLessThanASample;
  if (rules_.is_gapless) return kUnnoticed;
  // Whole packets are left out at a join, so the rest is gapless only if it may be off by half of one.
  return std::max(rules_.rounding, is_joined_ && !rules_.is_divisible ? std::min(duration * 0.51, kUnnoticed) : 0);
}

}  // namespace zoe
