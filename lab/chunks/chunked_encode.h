#pragma once

#include <functional>
#include <string>
#include <vector>

#include "common/stream/key_index.h"
#include "lab/chunks/bitrate_rounds.h"
#include "lab/chunks/job_runner.h"
#include "lab/chunks/scaling_model.h"
#include "lab/chunks/scanned_source.h"

namespace zoe {

/// Encodes a stored video in chunks that are coded apart and kept in a folder. The stream depends on the video, the
/// settings and the build alone: not on the workers, on their timing, or on what the folder held.
///
/// Call code(), then join(). Failures throw Error, and lose no finished chunk.
class ChunkedEncode {
 public:
  /// Scans the video, on which `reader` has only just been opened. The folder must outlive the encode.
  ChunkedEncode(std::unique_ptr<VideoReader> reader, ChunkRequest request, const ChunkFolder& folder,
                ChunkObserver observer);

  const ScannedSource& source() const { return source_; }
  size_t chunk_count() const { return chunks_.size(); }

  void code();

  /// Gives the stream's frames in coding order. They and end_marker() are as those of one Encoder.
  void join(const std::function<void(const MeasuredFrame&)>& take);
  std::vector<uint8_t> sequence_header() const;

  /// After join().
  std::vector<uint8_t> end_marker() const { return key_index_.end_marker(); }
  const std::vector<std::string>& warnings() const { return warnings_; }
  const ChunkTimes& times() const { return times_; }

 private:
  void note_changes() const;
  ChunkJob job_for(const ChunkAssignment& assignment, ChunkWork work) const;
  std::vector<ChunkAssignment> all_chunks(std::optional<double> qp) const;
  std::vector<JobSummary> run_round(std::span<const ChunkAssignment> round, ChunkWork work, int64_t later_frames = 0);
  void code_to_bitrate();
  double budget() const;
  void warn_of_missed_rate(double bits);

  ChunkRequest request_;
  ChunkObserver observer_;
  EncoderConfiguration configuration_;
  const ChunkFolder& folder_;
  SentFile program_;
  ScannedSource source_;
  std::vector<Chunk> chunks_;
  JobRunner runner_;
  std::vector<ChunkAssignment> chosen_;
  KeyIndexWriter key_index_;
  ChunkTimes times_;
  std::vector<std::string> warnings_;
};

}  // namespace zoe
