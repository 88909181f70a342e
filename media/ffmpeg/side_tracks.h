#pragma once

#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "media/ffmpeg/demuxer.h"
#include "media/ffmpeg/track_copier.h"

namespace zoe::ffmpeg {

/// Copies the source's audio and subtitles, in step with the video. It reads the file a second time, so that no packets
/// pile up while the encoder looks ahead.
class SideTracks {
 public:
  /// Adds the tracks to the muxer, and says what it leaves out. No more than the first `seconds` will be wanted.
  SideTracks(const Demuxer& source, Muxer& muxer, const Carryover& carryover, double seconds);

  /// Chooses the output's 0 on the source's clock: the first frame's time, or that of any sound that is played earlier.
  double start_near(double first_frame_time);

  /// Writes all that starts before `time`, and lets no subtitle outlast `end`. Both are on the output's timeline.
  void write_before(double time, double end);

 private:
  struct SourcePacket {
    Owned<AVPacket> packet;
    std::optional<double> time;
    bool is_audio = false;
    bool follows_join = false;
  };

  void add_track(const Demuxer& source, const AVStream& track, const Carryover& carryover);
  void open(const Demuxer& source, const Carryover& carryover);
  std::optional<SourcePacket> read();
  /// The packets of the first seconds with sound.
  std::vector<SourcePacket> read_opening();
  /// Whether it is sound before the source's 0 that cannot be priming.
  bool is_early_sound(const SourcePacket& source) const;
  void place(const SourcePacket& source);
  void note_damage(double time);

  Muxer& muxer_;
  std::function<void(const std::string&)> note_;
  bool is_from_start_;
  std::unique_ptr<Demuxer> demuxer_;
  std::map<int, std::unique_ptr<TrackCopier>> copiers_;  ///< By the index of the source's track.
  bool has_audio_ = false;
  bool has_subtitles_ = false;
  bool has_said_damage_ = false;
  double origin_ = 0;
  double read_until_ = -std::numeric_limits<double>::infinity();
  std::multimap<double, PlacedPacket> due_;  ///< By time.
  std::map<const AVStream*, double> last_due_;
};

}  // namespace zoe::ffmpeg
