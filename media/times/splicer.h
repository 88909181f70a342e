#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>

namespace zoe {

enum class TrackRole : uint8_t { kVideo, kAudio, kSubtitles };

/// What the splicer needs to know of a packet. Times are in seconds on the source's clock.
struct SourceStamp {
  int track = 0;
  TrackRole role = TrackRole::kVideo;
  std::optional<double> time{};
  bool is_ordered = true;  ///< No earlier packet of the track has a later time, unless the clock has jumped.
  double duration = 0;
  double start = 0;  ///< Of its presentation, if it has a time.
  double end = 0;
};

/// Closes up timestamp discontinuities: joined files, splices in a broadcast, wrap-round and stray times.
///
/// All tracks move by one amount at a join, so they stay in step within each piece. The video goes on without a gap,
/// unless that would lay much sound over sound. The result depends on the video and audio packets alone, so that two
/// readers of one file agree.
class Splicer {
 public:
  struct Placement {
    double offset = 0;  ///< To add to the packet's times.
    bool follows_join = false;
  };

  /// `source` gives the packets in the file's order. With a `free_running` clock, as in a transport stream, a long step
  /// forwards is a jump and not a pause.
  Splicer(std::function<std::optional<SourceStamp>()> source, bool free_running)
      : source_(std::move(source)), free_running_(free_running) {}

  /// For each packet in turn. Where the clock breaks, this reads a few seconds ahead.
  std::optional<Placement> next();

  /// Whether the clock jumps within the track's next few packets.
  bool jumps_soon(int track);

  int joins() const { return joins_; }

 private:
  /// Its times are on the output's clock.
  struct Track {
    double offset = 0;
    int joins = 0;  ///< That the offset allows for.
    std::optional<double> planned_offset;
    int stray_packets = 0;
    double stray_offset = 0;
    std::optional<double> latest;
    double next = 0;  ///< The time that the next packet should have.
    double end = 0;

    void advance(const SourceStamp& stamp, double by);
  };

  /// What the next seconds hold for a track.
  struct Outlook {
    Track before;        ///< Up to any jump.
    double seconds = 0;  ///< Likewise.
    std::optional<SourceStamp> jump;
    double wait = 0;   ///< How much of the current packet's track comes before the jump.
    double start = 0;  ///< Of the presentation after the jump, on the source's clock.
  };

  const SourceStamp* peek(size_t index);
  bool steps_back(const Track& track, const SourceStamp& stamp) const;
  bool breaks(const Track& track, const SourceStamp& stamp) const;
  bool jumps(const Track& track, const SourceStamp& stamp, double others_end) const;
  bool is_nearer_after_join(const Track& track, double time) const;
  void take_offset(Track& track, double offset) const;

  void choose_offset(Track& track, const SourceStamp& stamp);
  bool mark_strays(Track& track, const SourceStamp& first);
  std::map<int, Outlook> look_ahead();
  void splice(Track& track, const SourceStamp& stamp);
  bool goes_on(const Track& track, const Outlook& outlook) const;
  void plan_join(const std::map<int, Outlook>& outlooks, const Outlook& leader);

  std::function<std::optional<SourceStamp>()> source_;
  bool free_running_;
  bool has_ended_ = false;
  std::deque<SourceStamp> ahead_;
  std::map<int, Track> tracks_;
  std::optional<double> now_;  ///< The latest time of a video or audio packet, on the output's clock.
  double end_ = 0;             ///< Of all tracks so far, on the output's clock.
  int joins_ = 0;
  double newest_offset_ = 0;
};

}  // namespace zoe
