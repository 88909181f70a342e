#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>

#include "media/ffmpeg/file_bridge.h"
#include "media/timeline.h"
#include "media/times/splicer.h"

namespace zoe::ffmpeg {

/// Marks a track of Zoetrope video.
inline constexpr uint32_t kZoeFourcc = MKTAG('Z', 'O', 'E', 'V');

/// The format that a file's first bytes show beyond what raw samples could by chance, or null.
const AVInputFormat* recognise_format(InputFile& file);

/// Splits a container into packets, whose times are on one clock that does not jump. Whatever the container names,
/// only local files are opened.
class Demuxer {
 public:
  /// Without a format, it is guessed from the content and the name. With `survey_seconds`, so much of the file is
  /// searched for tracks, and no packets can be read.
  explicit Demuxer(InputFile file, const AVInputFormat* format = nullptr, std::optional<double> survey_seconds = {});
  /// Reads numbered images, such as "frame%04d.png".
  explicit Demuxer(const std::string& pattern);

  const std::string& name() const { return name_; }
  AVFormatContext& context() const { return *context_; }
  std::span<AVStream* const> streams() const { return {context_->streams, context_->nb_streams}; }
  std::optional<double> fraction_read() const { return file_ ? file_->fraction_read() : std::nullopt; }
  /// Empty if the input cannot be read a second time.
  std::string path_to_reopen() const;
  /// Another reader of such an input, at its start and with the same video selected.
  std::unique_ptr<Demuxer> open_again() const;

  /// By the first of FFmpeg's names for it.
  bool is_format(std::string_view name) const;
  bool holds_images() const;
  /// False for images and bare streams, whose times FFmpeg makes up.
  bool has_times() const { return !holds_images() && (context_->iformat->flags & AVFMT_NOTIMESTAMPS) == 0; }
  /// Whether its clock starts anywhere and may jump either way, as in broadcasts and on discs.
  bool has_free_clock() const { return (context_->iformat->flags & AVFMT_TS_DISCONT) != 0; }
  /// Whether a track may show itself only when its first packet comes.
  bool may_hide_tracks() const { return is_format("mpegts") || is_format("mpeg") || is_format("flv"); }
  bool has_track(AVMediaType type) const;

  /// Without an index, the main video track, which is the Zoetrope one if there is any. From now on, read() gives only
  /// its packets.
  AVStream& select_video(std::optional<int> index = {});
  AVStream& video() const { return *video_; }
  /// A broadcast may carry several programmes, each with a clock of its own.
  bool is_of_another_programme(const AVStream& track) const;
  /// Makes read() give the packets of these tracks instead, which need not have shown themselves yet.
  void read_only(std::set<int> tracks);

  /// Goes to a key frame of the video at or before a time in its ticks, as far as the file can tell. From then on,
  /// times are the file's own.
  bool leap_to(int64_t stamp);

  /// The next packet, valid until the next call. Null at the end.
  AVPacket* read();
  /// Whether that packet is its track's first after a jump of the clock.
  bool follows_join() const { return follows_join_; }
  int joins() const { return splicer_ ? splicer_->joins() : 0; }

  /// Makes read() go on from the video's nearest key packet on one side of a time on the file's own clock. After a
  /// failure, it may go on from anywhere.
  bool resume_near(double seconds, TimeSide side);
  bool has_resumed() const { return has_resumed_; }

  /// The first sign of damage met so far, as a line for the user; empty if none.
  const std::string& fault() const { return fault_; }

 private:
  void open(const std::string& path, const AVInputFormat* format, std::optional<double> survey_seconds = {});
  void start_splicer();
  void choose_discard(AVStream& track) const;
  /// In the file's order, with the file's times. Null at the end.
  Owned<AVPacket> read_stored();
  Owned<AVPacket> read_spliced();
  SourceStamp stamp_of(const AVPacket& packet);
  void note_fault(const std::string& cause);

  std::string name_;
  std::optional<InputFile> file_;
  std::optional<FileBridge> bridge_;
  Owned<AVFormatContext> context_;
  AVStream* video_ = nullptr;
  std::set<int> wanted_;
  size_t known_tracks_ = 0;
  std::optional<Splicer> splicer_;
  std::deque<Owned<AVPacket>> ahead_;  ///< What the splicer has seen and not yet placed.
  bool video_lacks_pts_ = false;
  Owned<AVPacket> packet_;
  bool follows_join_ = false;
  bool has_resumed_ = false;
  std::string fault_;
};

}  // namespace zoe::ffmpeg
