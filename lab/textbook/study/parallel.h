#pragma once

#include <cstddef>
#include <functional>

namespace zoe::textbook {

/// Runs job(0) to job(count - 1) on `threads` threads, 0 meaning one for each core, and passes on any exception.
void run_jobs(size_t count, int threads, const std::function<void(size_t)>& job);

}  // namespace zoe::textbook
