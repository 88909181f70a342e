#include "encoder/setup/settings.h"

#include "common/error.h"
#include "encoder/setup/effort.h"
#include "encoder/setup/tuning.h"

namespace zoe {
namespace {

/// What MPEG-1 has: a skipped block repeats a neighbour's motion, and an encoder may vary the quantiser by frame type.
constexpr ToolSet kClassicTools{Tool::kMerge,    Tool::kBiPrediction,    Tool::kAdaptiveQp,       Tool::kRdoq,
                                Tool::kSceneCut, Tool::kTrainedContexts, Tool::kInheritedContexts};

constexpr ToolSet kLossyTools{
    Tool::kDeblock,        Tool::kWiener,     Tool::kTransformChoice, Tool::kTransformSkip,  Tool::kAdaptiveQp,
    Tool::kTemporalFilter, Tool::kRdoq,       Tool::kTrainedContexts, Tool::kExtraPrecision, Tool::kFilmGrain,
    Tool::kNeuralFilter,   Tool::kNeuralOdds, Tool::kPalette};

/// These find or alter vectors by other means than the block-matching search.
constexpr ToolSet kOtherSearches{Tool::kWarp,      Tool::kVectorRefinement, Tool::kOpticalFlow,
                                 Tool::kWedge,     Tool::kRepeatSearch,     Tool::kMultipleReferences,
                                 Tool::kBlockCopy, Tool::kRecall,           Tool::kNudge};

/// These blend later frames into what a frame is coded towards.
constexpr ToolSet kBlendingTools{Tool::kTemporalFilter, Tool::kRetarget, Tool::kRehearsal};

/// Each tool, and one that it cannot do without.
constexpr auto kPrerequisites = std::to_array<std::pair<Tool, Tool>>({
    {Tool::kImportance, Tool::kAdaptiveQp},
    {Tool::kRetarget, Tool::kImportance},
    {Tool::kRehearsal, Tool::kImportance},
    {Tool::kBinarySplit, Tool::kBlockTree},
    {Tool::kTernarySplit, Tool::kBinarySplit},
    {Tool::kTransformSplit, Tool::kBlockTree},
    {Tool::kAngularIntra, Tool::kIntraPrediction},
    {Tool::kTrellisQuantiser, Tool::kRdoq},
    {Tool::kWedge, Tool::kMerge},
    {Tool::kWedge, Tool::kMergeList},
    {Tool::kNudge, Tool::kMerge},
    {Tool::kNudge, Tool::kMergeList},
    {Tool::kBiWeights, Tool::kBiPrediction},
    {Tool::kOpticalFlow, Tool::kBiPrediction},
});

ToolSet asked_for(const EncoderSettings& settings) {
  ToolSet tools = settings.enabled;
  if (settings.resilient) tools.add(Tool::kResilient);
  if (settings.grain) tools.add(Tool::kFilmGrain);
  return tools;
}

bool is_resilient(const EncoderSettings& settings) {
  return asked_for(settings).without(settings.disabled).has(Tool::kResilient);
}

bool refreshes_gradually(const EncoderSettings& settings) {
  return settings.low_delay && settings.gop_pattern.empty() && is_resilient(settings);
}

ToolSet too_new(const EncoderSettings& settings) {
  return format_tools().without(format_tools(settings.compatible.value_or(kThisRelease)));
}

void refuse_if(bool contradiction, const char* message) {
  if (contradiction) throw UsageError(message);
}

}  // namespace

void check_settings(const EncoderSettings& settings) {
  // Fields that were set directly must pass the same checks as those set by name.
  EncoderSettings copy;
  for (const EncoderOption& option : encoder_options()) option.set(copy, option.get(settings));

  refuse_if(settings.two_pass && !settings.bitrate, "--two-pass has no target; give --bitrate too");
  refuse_if(settings.bufsize && !settings.maxrate,
            "--bufsize needs the rate at which the buffer fills; give --maxrate too");
  refuse_if(settings.bitrate && settings.maxrate && settings.bitrate > settings.maxrate,
            "--bitrate is above --maxrate; lower the one or raise the other");
  refuse_if(settings.lossless && (settings.bitrate || settings.maxrate),
            "a lossless stream cannot be held to a rate; drop --lossless or the rate");
  refuse_if(settings.lossless && (entropy_of(settings) == Entropy::kHuffman || settings.profile == Profile::kClassic),
            "--lossless needs the modern profile and arithmetic coding; drop --entropy and --profile");
  const bool asks_for_b_frames = settings.bframes > 0 || settings.gop_pattern.find('B') != std::string::npos;
  refuse_if(settings.low_delay && asks_for_b_frames, "--low-delay cannot wait for B frames; drop it or them");
  refuse_if(settings.overlap && !settings.low_delay, "--overlap is for a chain of P frames; give --low-delay too");
  refuse_if(settings.overlap && (settings.bitrate || settings.maxrate),
            "a rate in low delay needs each frame's size before the next starts; drop --overlap or the rate");
  refuse_if(settings.overlap && is_resilient(settings),
            "--resilient needs each frame whole before the next starts; drop --overlap or it");
  refuse_if(settings.slice_bytes && !asked_for(settings).has(Tool::kResilient),
            "only a resilient stream has slices; give --resilient too");
  refuse_if(settings.lossless && settings.grain, "a lossless stream keeps its own grain; drop --lossless or --grain");
  const ToolSet refused(too_new(settings).bits() & active_tools(settings).bits());
  for (const ToolInfo& info : all_tools()) {
    if (refused.has(info.tool))
      throw UsageError("the tool '" + std::string(info.name) + "' is newer than that release; drop it or --compatible");
  }
}

ToolSet active_tools(const EncoderSettings& settings) {
  ToolSet tools = kClassicTools;
  if (settings.profile == Profile::kModern) {
    for (const ToolInfo& info : all_tools()) tools.add(info.tool);
    tools = tools.without(effort_of(settings).unused_tools);
  }
  tools = tools.without({Tool::kResilient, Tool::kFilmGrain}).without(too_new(settings));
  tools = tools.with(asked_for(settings)).without(settings.disabled);
  if (refreshes_gradually(settings)) tools = tools.without({Tool::kNeuralFilter});
  if (tools.has(Tool::kResilient))
    tools = tools.without({Tool::kInheritedContexts, Tool::kTemporalMotion, Tool::kRecall});
  if (subpel_of(settings) != Subpel::kQuarter || settings.range == 0)
    tools = tools.without({Tool::kWarp, Tool::kVectorRefinement, Tool::kOpticalFlow, Tool::kNudge});
  if (settings.me_only) tools = tools.without(kOtherSearches);
  if (entropy_of(settings) == Entropy::kHuffman)
    tools = tools.without({Tool::kTrellisQuantiser, Tool::kNeuralOdds, Tool::kPalette});
  if (settings.low_delay || settings.temporal_strength == 0) tools = tools.without(kBlendingTools);
  if (settings.lossless) tools = tools.without(kLossyTools);
  for (const auto& [tool, prerequisite] : kPrerequisites) {
    if (!tools.has(prerequisite)) tools = tools.without({tool});
  }
  return tools;
}

Subpel subpel_of(const EncoderSettings& settings) {
  return settings.subpel.value_or(settings.profile == Profile::kClassic ? Subpel::kHalf : Subpel::kQuarter);
}

Entropy entropy_of(const EncoderSettings& settings) {
  return settings.entropy.value_or(settings.profile == Profile::kClassic ? Entropy::kHuffman : Entropy::kArithmetic);
}

int chroma_qp_offset_of(const EncoderSettings& settings) {
  if (settings.lossless) return 0;
  return settings.chroma_qp_offset.value_or(
      settings.profile == Profile::kModern ? tuning_of(settings.tune).chroma_qp_offset : 0);
}

int refresh_period_of(const EncoderSettings& settings) {
  constexpr int kDefaultPeriod = 64;
  return refreshes_gradually(settings) ? settings.keyint.value_or(kDefaultPeriod) : 0;
}

bool has_b_pyramid(const EncoderSettings& settings) {
  return settings.b_pyramid.value_or(settings.profile == Profile::kModern);
}

}  // namespace zoe
