#include "encoder/effort.h"

#include <array>

#include "common/knob.h"

namespace zoe {

Effort effort_of(Preset preset) {
  const auto by_preset = [preset]<class T>(const char* name, T veryfast, T fast, T medium, T slow, T veryslow) {
    const T value = std::array{veryfast, fast, medium, slow, veryslow}[static_cast<int>(preset)];
    if constexpr (std::is_arithmetic_v<T>) return static_cast<T>(read_knob(name, value)); else return value;
  };
  constexpr ToolSet kFastOmits{Tool::kTernarySplit};
  // clang-format off
  return {
      .unused_tools = by_preset("", kFastOmits, kFastOmits, kFastOmits, ToolSet{}, ToolSet{}),
      .past_references = by_preset("past_references", 1, 1, 2, 2, 3),
      .future_references = by_preset("future_references", 1, 1, 1, 2, 2),
      .temporal_radius = by_preset("temporal_radius", 1, 2, 3, 4, 6),
      .temporal_levels = by_preset("temporal_levels", 1, 2, 3, 3, 4),
      .binary_depth = by_preset("binary_depth", 1, 1, 1, 2, 3),
      .split_patience = by_preset("split_patience", 60, 40, 24, 16, 10),
      .merge_candidates = by_preset("merge_candidates", 3, 4, 6, 8, 8),
      .inter_finalists = by_preset("inter_finalists", 1, 1, 2, 3, 5),
      .subpel_rounds = by_preset("subpel_rounds", 0, 0, 0, 1, 2),
      .warp_search_size = by_preset("warp_search_size", 128, 64, 32, 16, 16),
      .intra_stride = by_preset("intra_stride", 16, 8, 8, 4, 4),
      .intra_finalists = by_preset("intra_finalists", 1, 1, 2, 3, 4),
      .transform_effort = by_preset("transform_effort", 0, 0, 1, 2, 2),
      .filter_sampling = by_preset("filter_sampling", 4, 2, 1, 1, 1),
  };
  // clang-format on
}

}  // namespace zoe
