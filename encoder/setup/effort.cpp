#include "encoder/setup/effort.h"

#include <array>

#include "common/stream/frame_header.h"

namespace zoe {
namespace {

Effort preset_effort(Preset preset) {
  using enum Preset;
  using enum Role;
  // Each preset leaves out what the next slower one does, and the tools that then gain least for their time.
  constexpr ToolSet kLackSome{Tool::kWarp, Tool::kMultipleReferences, Tool::kExtraPrecision};
  // The networks would slow the decoding of `fast` by a third.
  constexpr ToolSet kLackMore = kLackSome.with({Tool::kBinarySplit, Tool::kTransformSplit, Tool::kBiWeights,
                                                Tool::kNeuralFilter, Tool::kNeuralOdds, Tool::kRehearsal});
  constexpr ToolSet kLackMost = kLackMore.with({Tool::kVectorRefinement, Tool::kOpticalFlow, Tool::kTemporalFilter,
                                                Tool::kWedge, Tool::kNudge, Tool::kRetarget});
  constexpr int kKeysOnly = kMaxReorder;
  constexpr int kNever = kKeysOnly + 1;
  const auto of = [preset](auto... values) { return std::array{values...}[static_cast<size_t>(preset)]; };
  // clang-format off
  return {
      //                         ultrafast    veryfast        fast      medium        slow    veryslow
      .unused_tools      = of( kLackMost,  kLackMost,  kLackMore,  kLackSome,  ToolSet{},  ToolSet{}),
      .past_references   = of(         2,          2,          2,          2,          2,          3),
      .future_references = of(         1,          1,          1,          1,          1,          2),
      .bframes           = of(         7,         15,         31,         31,         31,         31),
      .planned_ahead     = of(         4,          8,         32,         32,         32,         32),
      .lookahead_spacing = of(         2,          2,          1,          1,          1,          1),
      .temporal_radius   = of(         1,          1,          2,          2,          3,          4),
      .temporal_spacing  = of(        64,         64,          8,          8,          4,          2),
      .temporal_quarters = of(     false,      false,      false,       true,       true,       true),
      .rehearsals        = of(         1,          1,          1,          1,          2,          3),
      .rehearsal_preset  = of(kUltraFast, kUltraFast, kUltraFast,  kVeryFast,      kFast,    kMedium),
      .small_network     = of(    kNever,     kNever,  kKeysOnly,  kKeysOnly,  kKeysOnly,     kNever),
      .large_network     = of(    kNever,     kNever,     kNever,     kNever,     kNever,          2),
      .filters_down_to   = of(   kAnchor,    kAnchor, kReference, kReference,      kLeaf,      kLeaf),
      .binary_depth      = of(         1,          1,          1,          1,          2,          3),
      .log_price         = of(     -6.1F,      -7.6F,      -8.8F,     -9.85F,     -10.1F,     -11.3F),
      .most_price_rise   = of(      0.4F,       0.4F,       1.6F,       3.2F,       3.2F,       3.2F),
      .whole_surcharge   = of(      0.5F,       1.0F,       0.0F,       0.0F,       0.0F,       0.0F),
      .split_surcharge   = of(      3.0F,       1.6F,       0.0F,       0.0F,       0.0F,       0.0F),
      .merge_candidates  = of(         2,          2,          4,          6,          8,          8),
      .inter_finalists   = of(         1,          1,          1,          2,          3,          5),
      .nudged_finalists  = of(         1,          1,          1,          1,          2,          4),
      .wedge_finalists   = of(         3,          3,          2,          3,          5,         10),
      .gradient_steps    = of(         1,          2,          1,          2,          2,          2),
      .subpel_rounds     = of(         0,          0,          0,          1,          1,          2),
      .intra_stride      = of(        32,         16,         16,          8,          8,          4),
      .intra_finalists   = of(         1,          1,          1,          2,          3,          4),
      .transform_effort  = of(         0,          0,          0,          1,          1,          2),
      .filter_sampling   = of(         6,          6,          4,          2,          1,          1),
  };
  // clang-format on
}

/// In a chain of P frames, the errors of rounding and interpolation build up. The tools that check them gain several
/// times what they do in a pyramid, and the cascade's coarse frames save the time for them.
Effort for_low_delay(Effort effort, Preset preset) {
  effort.unused_tools = effort.unused_tools.without({Tool::kExtraPrecision});
  if (preset > Preset::kVeryFast) effort.unused_tools = effort.unused_tools.without({Tool::kMultipleReferences});
  return effort;
}

}  // namespace

Effort effort_of(const EncoderSettings& settings) {
  Effort effort = preset_effort(settings.preset);
  // The other methods are there to be compared, block for block.
  if (settings.search != SearchMethod::kHierarchical || settings.me_only) effort.lookahead_spacing = 1;
  // Finer samples keep the steps of a gradient from hardening into bands.
  if (settings.tune == Tune::kVisual && settings.preset >= Preset::kFast)
    effort.unused_tools = effort.unused_tools.without({Tool::kExtraPrecision});
  return settings.low_delay ? for_low_delay(effort, settings.preset) : effort;
}

}  // namespace zoe
