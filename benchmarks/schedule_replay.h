#pragma once

#include "common/schedule_trace.h"

namespace zoe {

/// The seconds that a recorded run would take on this many cores, by the Scheduler's rules, if each task took as long
/// as it did. The calling thread competes for the cores too. Memory bandwidth and locking are not modelled.
double replay_schedule(const ScheduleTrace& trace, int cores);

}  // namespace zoe
