#pragma once

#include "encoder/setup/role.h"
#include "encoder/setup/settings.h"

namespace zoe {

/// How hard a preset tries.
struct Effort {
  ToolSet unused_tools;
  int past_references;
  int future_references;
  int bframes;              ///< The most in a pyramid, unless the user says otherwise.
  int planned_ahead;        ///< Frames after a group that are analysed first, so that it is known how much leans on it.
  int lookahead_spacing;    ///< With the hierarchical search, one block in this many each way is analysed.
  int temporal_radius;      ///< Frames on each side that the temporal filter draws on.
  int temporal_spacing;     ///< It filters I and P frames, and B frames at least this far from their references.
  bool temporal_quarters;   ///< It aligns each quarter of a block by itself.
  int rehearsals;           ///< Quick codings before the real one,
  Preset rehearsal_preset;  ///< and how hard they try.
  int small_network;        ///< The neural loop filter runs on the references that lie at least this far from theirs,
  int large_network;        ///< and with its large network on those this far.
  Role filters_down_to;     ///< The last role to whose frames the adaptive loop filter is fitted.
  int binary_depth;         ///< Binary and ternary splits below the quadtree.
  float log_price;  ///< The logarithm of the bits that a step of the search must save for each sample that it costs.
  float most_price_rise;  ///< Dense video adds to that. Too high a price shuts out the steps that it needs most.
  float whole_surcharge;  ///< Added for trying a node as one block, and for searching its vectors.
  float split_surcharge;  ///< Added for splitting a block of 16x16 or less.
  int merge_candidates;   ///< How many are predicted and ranked.
  int inter_finalists;    ///< Predictions that get a full rate-distortion cost.
  int nudged_finalists;   ///< Merged predictions for which a nudge is sought.
  int wedge_finalists;    ///< Wedges that are predicted and ranked.
  int gradient_steps;     ///< Towards a fraction of a pixel, for each vector.
  int subpel_rounds;      ///< Rounds of trying the neighbours of a vector, after the gradient steps.
  int intra_stride;       ///< The spacing of the directions that are tried first.
  int intra_finalists;    ///< Intra modes that get a full cost.
  int transform_effort;   ///< 0: the first transform only; 1: others for the best prediction; 2: luma splits too.
  int filter_sampling;    ///< The adaptive loop filter is fitted to one in this many superblocks.
};

Effort effort_of(const EncoderSettings& settings);

}  // namespace zoe
