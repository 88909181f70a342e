#include "common/cpu.h"

#include <array>
#include <string>

#include "common/error.h"

namespace zoe {
namespace {
constexpr std::array<std::string_view, 2> kCpuLevelNames{"scalar", "avx2"};
}

CpuLevel best_cpu_level() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) return CpuLevel::kAvx2;
#endif
  return CpuLevel::kScalar;
}

std::string_view name_of(CpuLevel level) { return kCpuLevelNames[static_cast<size_t>(level)]; }

CpuLevel parse_cpu_level(std::string_view name) {
  if (name == "auto") return best_cpu_level();
  std::string usable = "auto";
  for (size_t level = 0; level <= static_cast<size_t>(best_cpu_level()); ++level) {
    if (name == kCpuLevelNames[level]) return static_cast<CpuLevel>(level);
    usable += ", " + std::string(kCpuLevelNames[level]);
  }
  throw UsageError("this machine has no CPU level '" + std::string(name) + "'; choose from " + usable);
}

}  // namespace zoe
