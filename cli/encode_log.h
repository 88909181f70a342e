#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "cli/stats_file.h"
#include "lab/compare/run.h"
#include "lab/measured_frame.h"
#include "media/video_writer.h"

namespace zoe::cli {

struct LogRequest {
  std::string recon_path;
  std::string stats_path;
  std::string report_path;
  bool verbose = false;
};

/// Sums up the coded frames, and writes in display order all that the user asked to see of them.
class EncodeLog {
 public:
  EncodeLog(const LogRequest& request, std::string clip_name, const VideoFormat& format, EncoderSettings settings);

  /// Takes frames in coding order. The picture is needed only for a `recon_path`.
  void add(const MeasuredFrame& frame, std::shared_ptr<const Picture> reconstruction = nullptr);

  /// Completes the files. `closing_bytes` are those of the stream that came with no frame.
  void finish(size_t closing_bytes, double seconds);

  int64_t frames() const { return all_.quality.frames(); }

  /// After finish().
  std::string summary_text() const;

 private:
  struct Entry {
    FrameInfo info;
    double mean_qp = 0;
    FrameQuality quality;
    std::shared_ptr<const Picture> reconstruction;  ///< Null unless it is to be written.
  };

  struct Totals {
    int64_t bytes = 0;
    double qp_sum = 0;
    QualitySummary quality;

    void add(const Entry& entry);
    double per_frame(double sum) const { return sum / static_cast<double>(quality.frames()); }
  };

  void write(const Entry& entry);
  Json summary_json() const;
  double kilobits_per_second() const;
  double compression_ratio() const;

  VideoFormat format_;
  EncoderSettings settings_;
  bool verbose_;
  std::unique_ptr<VideoWriter> recon_;
  std::optional<StatsFile> stats_;
  std::optional<OutputFile> report_;
  std::string clip_name_;
  std::vector<FrameResult> reported_frames_;
  std::map<int64_t, Entry> waiting_;  ///< Frames coded ahead of their turn, by display index.
  Totals all_;
  std::map<FrameType, Totals> by_type_;
  int64_t stream_bytes_ = 0;
  double video_seconds_ = 0;
  int64_t me_points_ = 0;
  int64_t search_points_ = 0;
  int64_t search_blocks_ = 0;
  double seconds_ = 0;
};

}  // namespace zoe::cli
