#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/cpu.h"

namespace zoe::test {

/// Runs every workload at each of `levels`, and describes the first trial of each after which memory is not exactly as
/// the scalar kernel leaves it.
template <class Pixel>
std::vector<std::string> differences_from_scalar(std::span<const CpuLevel> levels);

}  // namespace zoe::test
