#include "lab/textbook/study/parallel.h"

#include <omp.h>

#include <exception>
#include <vector>

namespace zoe::textbook {

void run_jobs(size_t count, int threads, const std::function<void(size_t)>& job) {
  std::vector<std::exception_ptr> failures(count);
#pragma omp parallel for schedule(dynamic) num_threads(threads > 0 ? threads : omp_get_max_threads())
  for (size_t index = 0; index < count; ++index) {
    try {
      job(index);
    } catch (...) {
      failures[index] = std::current_exception();
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace zoe::textbook
