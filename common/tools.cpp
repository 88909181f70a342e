#include "common/tools.h"

#include <array>

namespace zoe {

std::span<const ToolInfo> all_tools() {
  static constexpr auto kTools = std::to_array<ToolInfo>({
      {Tool::kDeblock, "deblock", "Smooths the edges between blocks"},
      {Tool::kWiener, "wiener", "Adaptive loop filter, fitted to each frame and sent with it"},
      {Tool::kBinarySplit, "binary-split", "Blocks split into halves, not only quarters"},
      {Tool::kTernarySplit, "ternary-split", "Blocks split 1:2:1"},
      {Tool::kAngularIntra, "angular-intra", "Intra prediction along 65 directions"},
      {Tool::kChromaFromLuma, "chroma-from-luma", "Chroma predicted from the block's luma"},
      {Tool::kMerge, "merge", "Motion copied from a neighbour, and skipped blocks"},
      {Tool::kTemporalMotion, "temporal-motion", "Motion predicted from a reference frame's motion"},
      {Tool::kBiPrediction, "bi-prediction", "Blocks predicted from two references"},
      {Tool::kBiWeights, "bi-weights", "Unequal weights for the two references of a block"},
      {Tool::kWarp, "warp", "Affine motion: zoom, rotation and shear"},
      {Tool::kVectorRefinement, "vector-refinement",
       "The decoder refines merged vectors by matching the two references"},
      {Tool::kOpticalFlow, "optical-flow", "The decoder corrects bi-prediction by optical flow"},
      {Tool::kTransformSplit, "transform-split", "A block's luma coded in two or four parts"},
      {Tool::kTransformChoice, "transform-choice", "Sine transforms beside the cosine"},
      {Tool::kTrellisQuantiser, "tcq", "Trellis-coded quantisation"},
      {Tool::kTrainedContexts, "trained-contexts", "Probabilities start from trained values, not from one half"},
      {Tool::kInheritedContexts, "inherited-contexts", "Probabilities carry over from an earlier frame"},
      {Tool::kAdaptiveQp, "adaptive-qp", "The quantiser varies by frame and block"},
      {Tool::kBlockTree, "block-tree", "Blocks from 8x8 to 64x64, not 16x16 macroblocks with 8x8 transforms"},
      {Tool::kIntraPrediction, "intra-prediction", "Intra blocks are predicted from their neighbours"},
      {Tool::kLongFilters, "long-filters", "8-tap interpolation, not bilinear"},
      {Tool::kMergeList, "merge-list", "A choice among merge candidates and among vector predictors"},
      {Tool::kFades, "fades", "Weighted prediction: a gain and an offset for each reference"},
      {Tool::kBlockCopy, "block-copy", "On screens, blocks copied from within the frame"},
      {Tool::kTransformSkip, "transform-skip", "On screens, residuals coded without a transform"},
      {Tool::kWedge, "wedge", "Two merged motions in one block, divided by a slanted edge"},
      {Tool::kExtraPrecision, "extra-precision", "8-bit video is coded with 10-bit samples"},
      {Tool::kResilient, "resilient", "Each frame can be placed and parsed though others are lost"},
      {Tool::kFilmGrain, "film-grain", "Grain is taken out, described, and made anew by the decoder"},
      {Tool::kNeuralFilter, "neural-filter", "A small trained network corrects the frames that others lean on"},
      {Tool::kNeuralOdds, "neural-odds", "A small trained network corrects the probability of each flag"},
      {Tool::kRecall, "recall", "On screens, long-term references for a slide or a window that comes back"},
      {Tool::kPalette, "palette", "On screens, luma painted from a few shades"},
      {Tool::kNudge, "nudge", "Merged motion, moved by a few eighths of a pixel"},
      {Tool::kImportance, "importance", "Blocks that later frames lean on get a finer quantiser"},
      {Tool::kTemporalFilter, "temporal-filter", "Noise is filtered from the frames that others lean on"},
      {Tool::kRdoq, "rdoq", "Levels are chosen by rate and distortion; tcq needs it"},
      {Tool::kMultipleReferences, "multi-ref", "More than the nearest reference in each direction"},
      {Tool::kSceneCut, "scene-cut", "Key frames at scene cuts"},
      {Tool::kRepeatSearch, "repeat-search", "On screens, scrolls are found by scanning, and repeats by hashing"},
      {Tool::kAdaptivePyramid, "adaptive-pyramid", "The B pyramid is shorter where the picture changes fast"},
      {Tool::kRetarget, "retarget", "A reference aims at the picture that best serves the frames predicted from it"},
      {Tool::kRehearsal, "rehearsal", "A quick coding beforehand corrects the references' targets and importance"},
  });
  return kTools;
}

ToolSet format_tools(Release release) {
  const Tool end = release == Release::k1_0 ? Tool::kResilient : Tool::kImportance;
  ToolSet tools;
  for (const ToolInfo& info : all_tools()) {
    if (info.tool < end) tools.add(info.tool);
  }
  return tools;
}

Release release_for(ToolSet tools) {
  return tools.without(format_tools(Release::k1_0)) == ToolSet{} ? Release::k1_0 : kThisRelease;
}

}  // namespace zoe
