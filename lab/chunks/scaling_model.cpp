#include "lab/chunks/scaling_model.h"

#include <algorithm>
#include <functional>

namespace zoe {

double ChunkTimes::modelled_for(int workers) const {
  double total = serial;
  for (std::vector<double> jobs : rounds) {
    std::ranges::sort(jobs, std::greater());
    std::vector<double> busy_until(workers);
    for (const double seconds : jobs) *std::ranges::min_element(busy_until) += seconds;
    total += std::ranges::max(busy_until);
  }
  return total;
}

}  // namespace zoe
