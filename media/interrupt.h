#pragma once

namespace zoe {

/// From now on, a first SIGINT or SIGTERM ends all input instead of the process, so that output can be finished.
void catch_interrupts();

/// The signal that was caught, or 0.
int interrupting_signal();

inline bool interrupted() { return interrupting_signal() != 0; }

}  // namespace zoe
