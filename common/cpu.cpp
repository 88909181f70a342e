#include "common/cpu.h"

#include <array>
#include <string>
#include <vector>

#include "common/error.h"

namespace zoe {
namespace {

constexpr std::array<std::string_view, kCpuLevels> kCpuLevelNames{"scalar", "sse4", "avx2", "avx512", "neon", "wasm"};

std::vector<CpuLevel> detect_cpu_levels() {
  std::vector<CpuLevel> levels{CpuLevel::kScalar};
#if defined(ZOE_X86_KERNELS)
  if (!__builtin_cpu_supports("ssse3") || !__builtin_cpu_supports("sse4.1")) return levels;
  levels.push_back(CpuLevel::kSse4);
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return levels;
  levels.push_back(CpuLevel::kAvx2);
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vnni");
  if (avx512) levels.push_back(CpuLevel::kAvx512);
#elif defined(ZOE_NEON_KERNELS)
  levels.push_back(CpuLevel::kNeon);  // Every system for AArch64 requires it.
#elif defined(ZOE_WASM_KERNELS)
  levels.push_back(CpuLevel::kWasm);  // An engine without SIMD refuses the whole module.
#endif
  return levels;
}

}  // namespace

std::span<const CpuLevel> usable_cpu_levels() {
  static const std::vector<CpuLevel> kLevels = detect_cpu_levels();
  return kLevels;
}

CpuLevel best_cpu_level() { return usable_cpu_levels().back(); }

std::string_view name_of(CpuLevel level) { return kCpuLevelNames[static_cast<size_t>(level)]; }

CpuLevel parse_cpu_level(std::string_view name) {
  if (name == "auto") return best_cpu_level();
  std::string usable = "auto";
  for (const CpuLevel level : usable_cpu_levels()) {
    if (name == name_of(level)) return level;
    usable += ", " + std::string(name_of(level));
  }
  throw UsageError("this machine has no CPU level '" + std::string(name) + "'; choose from " + usable);
}

}  // namespace zoe
