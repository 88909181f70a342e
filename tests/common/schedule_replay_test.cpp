#include "benchmarks/schedule_replay.h"

#include <gmock/gmock.h>

#include "common/scheduler.h"

namespace zoe {
namespace {

TEST(ScheduleReplay, AWavefrontTakesItsLongestPath) {
  const ScheduleTrace trace{{{{4, 10, 1}, 0, {}, std::vector(40, 1.0)}}, {{0, 0, false}, {0, 0, true}}};
  EXPECT_EQ(replay_schedule(trace, 1), 40);
  EXPECT_EQ(replay_schedule(trace, 16), 10 + 3 * 2);
}

TEST(ScheduleReplay, DependenciesAndTheCallersWaitsHoldWorkBack) {
  const std::vector tasks(8, 1.0);
  const ScheduleTrace trace{{{{8}, 0, {}, tasks}, {{8}, 0, {0}, tasks}, {{8}, 0, {}, tasks}},
                            {{5, 0, false}, {0, 1, false}, {0, 1, true}, {3, 2, false}}};
  EXPECT_EQ(replay_schedule(trace, 1), 5 + 3 + 24);
  EXPECT_EQ(replay_schedule(trace, 64), 5 + 1 + 1 + 3 + 1);
}

TEST(ScheduleReplay, AFollowerStaysAsFarBehindAsItAsked) {
  const JobShape row_after_row{4, 1, 0};
  const std::vector tasks(4, 1.0);
  const ScheduleTrace trace{{{row_after_row, 0, {}, tasks}, {row_after_row, 0, {}, tasks, {{0, {2, 3, 4, 5}}}}},
                            {{0, 0, false}, {0, 1, false}, {0, 1, true}}};
  EXPECT_EQ(replay_schedule(trace, 1), 8);
  EXPECT_EQ(replay_schedule(trace, 16), 2 + 4);
}

TEST(ScheduleTrace, RecordsJobsTheirDependenciesAndTheCallersSteps) {
  ScheduleTrace trace;
  Scheduler scheduler(2, &trace);
  const Job first = scheduler.submit({2, 3, 1}, 7, {}, [](const Task&) {});
  scheduler.wait(scheduler.submit({}, 8, {first, nullptr}, [](const Task&) {}));
  ASSERT_EQ(trace.jobs.size(), 2U);
  EXPECT_EQ(trace.jobs[0].task_seconds.size(), 6U);
  EXPECT_THAT(trace.jobs[1].after, ::testing::ElementsAre(0));
  ASSERT_EQ(trace.caller.size(), 3U);
  EXPECT_EQ(trace.caller[2].job, 1U);
  EXPECT_TRUE(trace.caller[2].waits);
}

}  // namespace
}  // namespace zoe
