#include "common/scheduler.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <stdexcept>

namespace zoe {
namespace {

TEST(Scheduler, RunsEachTaskOnceAndAfterThoseItDependsOn) {
  constexpr int kSide = 12;
  for (const int threads : {1, 2, 8}) {
    std::array<std::array<std::atomic<int>, kSide>, kSide> runs{};
    std::atomic<int> too_early = 0;
    int total = 0;
    Scheduler scheduler(threads);
    const Job wavefront = scheduler.submit({kSide, kSide, 1}, 1, {}, [&](const Task& task) {
      if (task.column > 0 && runs[task.row][task.column - 1] == 0) ++too_early;
      if (task.row > 0 && runs[task.row - 1][std::min(task.column + 1, kSide - 1)] == 0) ++too_early;
      ++runs[task.row][task.column];
    });
    scheduler.wait(scheduler.submit({}, 0, {wavefront}, [&](const Task&) {
      for (const auto& row : runs) total += static_cast<int>(std::count(row.begin(), row.end(), 1));
    }));
    EXPECT_EQ(too_early, 0);
    EXPECT_EQ(total, kSide * kSide);
  }
}

TEST(Scheduler, RunsTheLowestOrderFirst) {
  Scheduler scheduler(1);
  std::vector<int> ran;
  std::vector<Job> jobs;
  for (const int order : {3, 1, 2})
    jobs.push_back(scheduler.submit({}, order, {}, [&ran, order](const Task&) { ran.push_back(order); }));
  scheduler.wait(jobs[0]);
  EXPECT_EQ(ran, (std::vector{1, 2, 3}));
}

TEST(Scheduler, PassesATasksExceptionToTheWaiter) {
  for (const int threads : {1, 4}) {
    Scheduler scheduler(threads);
    const Job failing = scheduler.submit({.rows = 8}, 0, {}, [](const Task&) { throw std::bad_alloc(); });
    EXPECT_THROW(scheduler.wait(scheduler.submit({}, 0, {failing}, [](const Task&) { FAIL(); })), std::bad_alloc);
  }
}

}  // namespace
}  // namespace zoe
