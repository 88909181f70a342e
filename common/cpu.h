#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace zoe {

/// The instruction sets that kernels exist for. All give the same results.
enum class CpuLevel : uint8_t { kScalar, kSse4, kAvx2, kAvx512, kNeon, kWasm };
inline constexpr int kCpuLevels = 6;

/// The levels that this machine runs, from scalar up to the fastest.
std::span<const CpuLevel> usable_cpu_levels();

CpuLevel best_cpu_level();

std::string_view name_of(CpuLevel level);

/// Reads a level's name or "auto". Throws UsageError for an unknown name or a level that this machine lacks.
CpuLevel parse_cpu_level(std::string_view name);

}  // namespace zoe
