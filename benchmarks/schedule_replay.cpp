#include "benchmarks/schedule_replay.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>

namespace zoe {
namespace {

class Replay {
 public:
  Replay(const ScheduleTrace& trace, int cores) : trace_(trace), idle_cores_(cores), jobs_(trace.jobs.size()) {}

  double run() {
    for (dispatch(); !running_.empty(); dispatch()) {
      const auto ended = running_.extract(running_.begin());
      now_ = ended.key();
      ++idle_cores_;
      if (const std::optional<RowOfJob>& task = ended.mapped()) {
        end_task(*task);
      } else {
        end_caller_step();
      }
    }
    return now_;
  }

 private:
  struct Progress {
    std::vector<int> tasks_done;
    std::vector<bool> claimed;
    std::vector<size_t> dependents;
    int blockers = 0;
    int first_open_row = 0;
    bool done = false;
  };

  struct RowOfJob {
    size_t job;
    int row;
  };

  using Rank = std::tuple<int64_t, bool, size_t>;

  void dispatch() {
    if (awaited_ && jobs_[*awaited_].done) awaited_.reset();
    if (idle_cores_ > 0 && !caller_is_busy_ && !awaited_ && next_step_ < trace_.caller.size()) {
      caller_is_busy_ = true;
      occupy(trace_.caller[next_step_].seconds, std::nullopt);
    }
    for (const auto& [order, is_independent, job] : runnable_) {
      for (int row = jobs_[job].first_open_row; idle_cores_ > 0 && row < trace_.jobs[job].shape.rows; ++row) {
        try_to_start({job, row});
        if (!jobs_[job].claimed[row] && jobs_[job].tasks_done[row] == 0) break;
      }
    }
  }

  Rank rank_of(size_t job) const { return {trace_.jobs[job].order, trace_.jobs[job].leaders.empty(), job}; }

  bool leaders_allow(RowOfJob task) const {
    return std::ranges::all_of(trace_.jobs[task.job].leaders, [&](const ScheduleTrace::LeaderRecord& leader) {
      return jobs_[leader.job].done || jobs_[leader.job].first_open_row >= leader.rows_before[task.row];
    });
  }

  void occupy(double seconds, std::optional<RowOfJob> task) {
    --idle_cores_;
    running_.emplace(now_ + seconds, task);
  }

  void try_to_start(RowOfJob task) {
    const ScheduleTrace::JobRecord& record = trace_.jobs[task.job];
    Progress& job = jobs_[task.job];
    const int column = job.tasks_done[task.row];
    if (job.claimed[task.row] || column == record.shape.columns) return;
    if (task.row > 0 && job.tasks_done[task.row - 1] < record.shape.lead_for(column)) return;
    if (column == 0 && !leaders_allow(task)) return;
    job.claimed[task.row] = true;
    occupy(record.task_seconds[task.row * record.shape.columns + column], task);
  }

  void end_task(RowOfJob task) {
    const ScheduleTrace::JobRecord& record = trace_.jobs[task.job];
    Progress& job = jobs_[task.job];
    job.claimed[task.row] = false;
    if (++job.tasks_done[task.row] < record.shape.columns) {
      try_to_start(task);  // A worker stays with its row.
      return;
    }
    while (job.first_open_row < record.shape.rows && job.tasks_done[job.first_open_row] == record.shape.columns)
      ++job.first_open_row;
    if (job.first_open_row == record.shape.rows) {
      job.done = true;
      runnable_.erase(rank_of(task.job));
      for (const size_t dependent : job.dependents) unblock(dependent);
    }
  }

  void end_caller_step() {
    caller_is_busy_ = false;
    const ScheduleTrace::CallerStep& step = trace_.caller[next_step_++];
    if (step.waits) {
      awaited_ = step.job;
      return;
    }
    const ScheduleTrace::JobRecord& record = trace_.jobs[step.job];
    Progress& job = jobs_[step.job];
    job.tasks_done.resize(record.shape.rows);
    job.claimed.resize(record.shape.rows);
    job.blockers = 1;
    for (const size_t blocker : record.after) {
      if (jobs_[blocker].done) continue;
      jobs_[blocker].dependents.push_back(step.job);
      ++job.blockers;
    }
    unblock(step.job);
  }

  void unblock(size_t job) {
    if (--jobs_[job].blockers == 0) runnable_.insert(rank_of(job));
  }

  const ScheduleTrace& trace_;
  int idle_cores_;
  std::vector<Progress> jobs_;
  std::set<Rank> runnable_;
  std::multimap<double, std::optional<RowOfJob>> running_;  ///< By the time of ending. The caller's work is no task.
  double now_ = 0;
  size_t next_step_ = 0;
  bool caller_is_busy_ = false;
  std::optional<size_t> awaited_;
};

}  // namespace

double replay_schedule(const ScheduleTrace& trace, int cores) { return Replay(trace, cores).run(); }

}  // namespace zoe
