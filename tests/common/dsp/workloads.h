#pragma once

#include <functional>
#include <string>
#include <vector>

#include "common/dsp/kernels.h"
#include "tests/common/dsp/rig.h"

namespace zoe::test {

/// One way of calling a kernel. The tests run it at every CPU level and compare; the benchmarks time it.
template <class Pixel>
struct Workload {
  /// Leaves all its results in the rig's memory.
  using Call = std::function<void(const Kernels<Pixel>&)>;

  std::string name;
  std::vector<Size> sizes;
  std::function<Call(Rig&, Size)> prepare;
  int repeats = 4;  ///< For each size and texture, in the tests.
};

template <class Pixel>
std::vector<Workload<Pixel>> all_workloads();

/// A group with random magnitudes, rates and places to start. Its rates live in the rig.
trellis::Group random_group(Rig& rig);

}  // namespace zoe::test
