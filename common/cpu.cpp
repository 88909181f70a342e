#include "common/cpu.h"

#include <array>
#include <string>

#include "common/error.h"

namespace zoe {
namespace {
constexpr std::array<std::string_view, 3> kCpuLevelNames{"scalar", "avx2", "avx512"};
}

CpuLevel best_cpu_level() {
#ifdef ZOE_X86_KERNELS
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return CpuLevel::kScalar;
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vnni");
  return avx512 ? CpuLevel::kAvx512 : CpuLevel::kAvx2;
#else
  return CpuLevel::kScalar;
#endif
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
