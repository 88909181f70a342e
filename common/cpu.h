#pragma once

#include <cstdint>
#include <string_view>

namespace zoe {

/// The instruction sets that kernels exist for. Each level includes those before it; all give the same results.
enum class CpuLevel : uint8_t { kScalar, kAvx2, kAvx512 };

/// The highest level that this machine runs.
CpuLevel best_cpu_level();

std::string_view name_of(CpuLevel level);

/// Reads a level's name or "auto". Throws UsageError for an unknown name or a level that this machine lacks.
CpuLevel parse_cpu_level(std::string_view name);

}  // namespace zoe
