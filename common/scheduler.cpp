#include "common/scheduler.h"

#include <omp.h>
#include <pthread.h>
#if __has_include(<execinfo.h>)
#include <execinfo.h>
#endif

#include <algorithm>
#include <ctime>
#include <utility>

#include "common/error.h"

namespace zoe {
namespace {

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// glibc loads its unwinder when the first OpenMP thread exits, and aborts if no memory is left by then.
void load_unwinder() {
#if __has_include(<execinfo.h>)
  void* frame = nullptr;
  backtrace(&frame, 1);
#endif
}

/// OpenMP ends the process if it cannot start a thread, so a trial comes first.
void check_threads_can_start(int count) {
  // glibc keeps the trial's stacks for later threads that fit in them, and Clang's OpenMP asks for a little more than
  // the usual size.
  constexpr size_t kStackMargin = size_t{64} << 10;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  size_t usual_stack = 0;
  pthread_attr_getstacksize(&attributes, &usual_stack);
  pthread_attr_setstacksize(&attributes, usual_stack + kStackMargin);

  const auto do_nothing = [](void* /*unused*/) -> void* { return nullptr; };
  std::vector<pthread_t> trial(count);
  int started = 0;
  while (started < count && pthread_create(&trial[started], &attributes, do_nothing, nullptr) == 0) ++started;
  for (int index = 0; index < started; ++index) pthread_join(trial[index], nullptr);
  pthread_attr_destroy(&attributes);
  if (started < count) throw Error("out of memory or processes for " + std::to_string(count) + " threads; use fewer");
}

}  // namespace

struct Scheduler::JobState {
  struct Row {
    int tasks_done = 0;
    bool claimed = false;
  };

  JobShape shape;
  int64_t order = 0;
  std::function<void(const Task&)> work;
  std::vector<Leader> leaders;
  std::vector<Row> rows;
  std::vector<Job> dependents;
  size_t index_in_trace = 0;
  int blockers = 0;
  int first_open_row = 0;
  bool awaited = false;
  bool done = false;

  bool can_advance(int row) const {
    const int column = rows[row].tasks_done;
    if (column == shape.columns || (row > 0 && rows[row - 1].tasks_done < shape.lead_for(column))) return false;
    return column > 0 || std::ranges::all_of(leaders, [row](const Leader& leader) {
             return leader.job->done || leader.job->first_open_row >= leader.rows_before(row);
           });
  }
};

Scheduler::Scheduler(int threads, ScheduleTrace* trace)
    : cores_(omp_get_num_procs()),
      threads_(threads > 0 ? threads : cores_),
      trace_(trace),
      caller_seconds_(thread_seconds()) {
  if (threads_ == 1) return;
  load_unwinder();
  check_threads_can_start(threads_);
  std::unique_lock lock(mutex_);
  team_leader_ = std::thread([this] {
#pragma omp parallel num_threads(threads_)
    run_worker(omp_get_thread_num());
  });
  // Until then the caller could take the memory that the trial found.
  job_done_.wait(lock, [this] { return team_has_started_; });
}

Scheduler::~Scheduler() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  work_available_.notify_all();
  if (team_leader_.joinable()) team_leader_.join();
  const std::lock_guard lock(mutex_);  // ThreadSanitizer does not see the barrier that ends the team.
  // A job's work often owns the frame that holds the job.
  for (const Job& job : unfinished_) {
    job->work = nullptr;
    job->leaders.clear();
    job->dependents.clear();
  }
}

Job Scheduler::submit(JobShape shape, int64_t order, const std::vector<Job>& after, std::vector<Leader> leaders,
                      std::function<void(const Task&)> work) {
  auto job = std::make_shared<JobState>();
  job->shape = shape;
  job->order = order;
  job->work = std::move(work);
  job->leaders = std::move(leaders);
  job->rows.resize(shape.rows);
  const std::lock_guard lock(mutex_);
  if (trace_ != nullptr) {
    job->index_in_trace = trace_->jobs.size();
    trace_->jobs.push_back({shape, order, {}, std::vector<double>(shape.rows * shape.columns)});
    for (const Job& blocker : after) {
      if (blocker) trace_->jobs.back().after.push_back(blocker->index_in_trace);
    }
  }
  record_caller_step(job, false);
  unfinished_.push_back(job);
  runnable_.reserve(unfinished_.capacity());  // Workers cannot report a failure to allocate.
  for (const Job& blocker : after) {
    if (!blocker || blocker->done) continue;
    blocker->dependents.push_back(job);
    ++job->blockers;
  }
  if (job->blockers == 0) {
    make_runnable(job);
    work_available_.notify_one();
  }
  return job;
}

bool Scheduler::is_done(const Job& job) {
  const std::lock_guard lock(mutex_);
  return !job || job->done;
}

void Scheduler::wait(const Job& job) {
  std::unique_lock lock(mutex_);
  record_caller_step(job, true);
  while (job && !job->done && !failure_) {
    if (threads_ > 1) {
      job->awaited = true;
      job_done_.wait(lock);
    } else if (const auto claim = find_work()) {
      run_row(*claim, 0, lock);
    }
  }
  if (failure_) std::rethrow_exception(failure_);
}

void Scheduler::run_worker(int worker) {
  std::unique_lock lock(mutex_);
  if (!std::exchange(team_has_started_, true)) job_done_.notify_all();
  while (!stopping_) {
    if (const auto claim = find_work()) {
      run_row(*claim, worker, lock);
    } else {
      ++sleepers_;
      work_available_.wait(lock);
      --sleepers_;
    }
  }
}

std::optional<Scheduler::Claim> Scheduler::find_work() const {
  for (const Job& job : runnable_) {
    for (int row = job->first_open_row; row < job->shape.rows; ++row) {
      const JobState::Row& state = job->rows[row];
      if (state.claimed) continue;
      if (job->can_advance(row)) return Claim{job, row};
      if (state.tasks_done == 0) break;  // Rows start in order.
    }
  }
  return std::nullopt;
}

// With every core taken, a worker that soon ran into the row above would only add two switches between threads.
bool Scheduler::is_worth_waking_a_worker() const {
  if (sleepers_ == 0) return false;
  const std::optional<Claim> claim = find_work();
  return claim && (threads_ - sleepers_ < cores_ || claim->job->shape.lag == JobShape::kIndependentRows);
}

// A worker stays with a row for as long as it can, because the row's data is in its cache.
void Scheduler::run_row(const Claim& claim, int worker, std::unique_lock<std::mutex>& lock) {
  JobState& job = *claim.job;
  JobState::Row& row = job.rows[claim.row];
  row.claimed = true;
  while (!stopping_ && job.can_advance(claim.row)) {
    if (is_worth_waking_a_worker()) work_available_.notify_one();
    const Task task{claim.row, row.tasks_done, worker};
    lock.unlock();
    const double started = trace_ != nullptr ? thread_seconds() : 0;
    try {
      job.work(task);
    } catch (...) {
      lock.lock();
      if (!failure_) failure_ = std::current_exception();
      stopping_ = true;
      job_done_.notify_all();
      return;
    }
    lock.lock();
    if (trace_ != nullptr)
      trace_->jobs[job.index_in_trace].task_seconds[task.row * job.shape.columns + task.column] =
          thread_seconds() - started;
    ++row.tasks_done;
  }
  row.claimed = false;
  while (job.first_open_row < job.shape.rows && job.rows[job.first_open_row].tasks_done == job.shape.columns) {
    ++job.first_open_row;
  }
  if (job.first_open_row == job.shape.rows) complete(claim.job);
}

void Scheduler::record_leaders(const JobState& job) {
  if (trace_ == nullptr) return;
  for (const Leader& leader : job.leaders) {
    auto& record = trace_->jobs[job.index_in_trace].leaders.emplace_back();
    record.job = leader.job->index_in_trace;
    for (int row = 0; row < job.shape.rows; ++row) record.rows_before.push_back(leader.rows_before(row));
  }
}

void Scheduler::record_caller_step(const Job& job, bool waits) {
  if (trace_ == nullptr || !job) return;
  const double now = thread_seconds();
  trace_->caller.push_back({now - std::exchange(caller_seconds_, now), job->index_in_trace, waits});
}

void Scheduler::make_runnable(const Job& job) {
  // A follower takes its leader's rows while they are in the cache.
  const auto goes_before = [](const Job& a, const Job& b) {
    return std::pair(a->order, a->leaders.empty()) < std::pair(b->order, b->leaders.empty());
  };
  runnable_.insert(std::upper_bound(runnable_.begin(), runnable_.end(), job, goes_before), job);
}

void Scheduler::complete(const Job& job) {
  record_leaders(*job);
  job->done = true;
  job->leaders.clear();
  job->work = nullptr;
  std::erase(runnable_, job);
  std::erase(unfinished_, job);
  for (const Job& dependent : std::exchange(job->dependents, {})) {
    if (--dependent->blockers == 0) make_runnable(dependent);
  }
  if (job->awaited) job_done_.notify_all();
}

}  // namespace zoe
