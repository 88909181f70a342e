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

TEST(Scheduler, AFollowersRowWaitsForTheRowsThatItNames) {
  constexpr int kRows = 12;
  for (const int threads : {1, 2, 8}) {
    std::array<std::atomic<bool>, kRows> is_done{};
    std::array<std::ptrdiff_t, kRows> leader_rows_done{};
    Scheduler scheduler(threads);
    const Job leader = scheduler.submit({kRows}, 1, {}, [&](const Task& task) { is_done[task.row] = true; });
    scheduler.wait(scheduler.submit({kRows}, 0, {}, {{leader, [](int row) { return row + 3; }}}, [&](const Task& task) {
      leader_rows_done[task.row] = std::find(is_done.begin(), is_done.end(), false) - is_done.begin();
    }));
    for (int row = 0; row < kRows; ++row) {
      EXPECT_GE(leader_rows_done[row], std::min(row + 3, kRows)) << row;
      // With one thread the follower goes first whenever it can, which shows that it waits for no more.
      if (threads == 1) {
        EXPECT_EQ(leader_rows_done[row], std::min(row + 3, kRows)) << row;
      }
    }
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
