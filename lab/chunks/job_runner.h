#pragma once

#include <span>
#include <vector>

#include "lab/chunks/chunk_folder.h"
#include "lab/chunks/job.h"
#include "lab/chunks/request.h"
#include "lab/cluster/dask.h"

namespace zoe {

/// What a plan needs to know of a result.
struct JobSummary {
  double seconds = 0;
  double bits = 0;
  SizeCurve surveyed_bits;
};

/// Does jobs on this machine or on a cluster. Each result is kept in the folder as soon as it is there, and is taken
/// from there next time.
class JobRunner {
 public:
  /// The first three must outlive the runner.
  JobRunner(const ChunkRequest& request, const ChunkFolder& folder, const ChunkObserver& observer, SentFile program,
            SentFile source);

  /// The jobs are all of one kind of work, and `later_frames` more of it are known to follow. On a cluster, a job that
  /// fails does not stop the others; Error is thrown after them.
  std::vector<JobSummary> run(std::span<const ChunkJob> jobs, int64_t later_frames);

  /// Of a job that has been run.
  ChunkResult result_of(const ChunkJob& job) const;

 private:
  using ResultTaker = std::function<void(size_t job, const ChunkResult& result)>;

  std::optional<ChunkResult> find(const ChunkJob& job) const;
  void run_here(std::span<const ChunkJob> jobs, std::span<const size_t> missing, const ResultTaker& take);
  void run_on_cluster(std::span<const ChunkJob> jobs, std::vector<size_t> missing, const ResultTaker& take) const;
  ClusterTask task_for(const ChunkJob& job) const;

  const ChunkRequest& request_;
  const ChunkFolder& folder_;
  const ChunkObserver& observer_;
  SentFile program_;
  SentFile source_;
  CheckedReader reader_;
  ChunkStage stage_ = ChunkStage::kSurveying;
  int64_t done_frames_ = 0;  ///< In that stage.
  int64_t total_frames_ = 0;
};

}  // namespace zoe
