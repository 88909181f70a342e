#pragma once

#include <memory>
#include <vector>

#include "media/ffmpeg/muxer.h"
#include "media/timeline.h"

namespace zoe::ffmpeg {

/// A packet on the output's timeline.
struct PlacedPacket {
  Owned<AVPacket> packet;
  const AVStream* track = nullptr;
  PacketTimes times;
};

/// Takes the packets of one of the source's tracks to a track of the output.
class TrackCopier {
 public:
  TrackCopier() = default;
  TrackCopier(const TrackCopier&) = delete;
  TrackCopier& operator=(const TrackCopier&) = delete;
  virtual ~TrackCopier() = default;

  /// What becomes of a packet. `time` is its own on the output's timeline.
  virtual std::vector<PlacedPacket> copy(const AVPacket& packet, std::optional<double> time, bool follows_join) = 0;
  /// Whether a packet at this time, before 0, may be an audio encoder's priming.
  virtual bool takes_for_priming(double /*time*/) const { return false; }
};

/// Adds the track to the muxer. Throws Error if the container cannot hold it.
std::unique_ptr<TrackCopier> copy_audio_track(const AVStream& from, Muxer& muxer, const Carryover& carryover);

/// Adds the track to the muxer. Null if the container cannot hold it.
std::unique_ptr<TrackCopier> copy_subtitle_track(const AVStream& from, Muxer& muxer, const Carryover& carryover);

}  // namespace zoe::ffmpeg
