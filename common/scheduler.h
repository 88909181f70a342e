#pragma once

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "common/schedule_trace.h"

namespace zoe {

struct Task {
  int row = 0;
  int column = 0;
  int worker = 0;  ///< Below Scheduler::threads(); no two tasks run on one worker at once.
};

/// Runs jobs on a team of OpenMP threads as their dependencies allow. The team outlives each call, so work goes on
/// while the caller reads and writes frames, and idle threads sleep. OpenMP's own tasks offer neither.
class Scheduler {
 public:
  struct JobState;
  /// Null stands for a job that is done.
  using Job = std::shared_ptr<JobState>;

  /// A job that another follows row by row, and so does not wait for as a whole.
  struct Leader {
    Job job;
    /// How many of its rows must be done before this row of the follower may start; more than it has means all. Asked
    /// only once the jobs that the follower waits for as a whole are done.
    std::function<int(int row)> rows_before;
  };

  /// 0 means a thread for each core. With one thread, tasks run inside wait().
  /// A `trace`, which needs more threads than one, is added to as jobs run.
  explicit Scheduler(int threads, ScheduleTrace* trace = nullptr);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  /// Waits for running tasks and drops the rest.
  ~Scheduler();

  int threads() const { return threads_; }

  /// Of the jobs that can run, that with the lowest `order` goes first. `work` is destroyed when the job is done.
  Job submit(JobShape shape, int64_t order, const std::vector<Job>& after, std::function<void(const Task&)> work) {
    return submit(shape, order, after, {}, std::move(work));
  }
  Job submit(JobShape shape, int64_t order, const std::vector<Job>& after, std::vector<Leader> leaders,
             std::function<void(const Task&)> work);

  bool is_done(const Job& job);

  /// Throws what any task has thrown; nothing runs after that.
  void wait(const Job& job);

 private:
  struct Claim {
    Job job;
    int row = 0;
  };

  void run_worker(int worker);
  std::optional<Claim> find_work() const;
  bool is_worth_waking_a_worker() const;
  void run_row(const Claim& claim, int worker, std::unique_lock<std::mutex>& lock);
  void make_runnable(const Job& job);
  void complete(const Job& job);
  void record_leaders(const JobState& job);
  void record_caller_step(const Job& job, bool waits);

  int cores_;
  int threads_;
  ScheduleTrace* trace_;
  double caller_seconds_;  ///< Up to its last step in the trace.
  std::mutex mutex_;
  std::condition_variable work_available_;
  std::condition_variable job_done_;
  std::vector<Job> unfinished_;
  std::vector<Job> runnable_;  ///< Sorted by order.
  int sleepers_ = 0;
  bool team_has_started_ = false;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::thread team_leader_;
};

using Job = Scheduler::Job;
using Leader = Scheduler::Leader;

}  // namespace zoe
