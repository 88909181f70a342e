#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "common/job_shape.h"

namespace zoe {

/// What a Scheduler was asked to do and how much processor time each part took, so that it can be replayed for another
/// number of cores. Jobs are named by their index.
struct ScheduleTrace {
  struct LeaderRecord {
    size_t job = 0;
    std::vector<int> rows_before;  ///< For each row of the follower.
  };

  struct JobRecord {
    JobShape shape;
    int64_t order = 0;
    std::vector<size_t> after;
    std::vector<double> task_seconds;  ///< Row by row.
    std::vector<LeaderRecord> leaders{};
  };

  /// The calling thread works by itself, and then submits a job or waits for one.
  struct CallerStep {
    double seconds = 0;
    size_t job = 0;
    bool waits = false;
  };

  std::deque<JobRecord> jobs;
  std::vector<CallerStep> caller;
};

}  // namespace zoe
