#pragma once

#include "encoder/settings.h"

namespace zoe {

/// How hard a preset tries.
struct Effort {
  ToolSet unused_tools;
  int past_references;
  int future_references;
  int temporal_radius;  ///< Frames on each side that the temporal filter draws on.
  int temporal_levels;  ///< The pyramid levels that it filters.
  int binary_depth;  ///< Binary and ternary splits below the quadtree.
  int split_patience;
  int merge_candidates;  ///< How many are predicted and ranked.
  int inter_finalists;  ///< Predictions that get a full rate-distortion cost.
  int subpel_rounds;  ///< Rounds of trying the neighbours of a vector, after the gradient steps.
  int warp_search_size;  ///< The smallest block side for which a warp is searched.
  int intra_stride;  ///< The spacing of the directions that are tried first.
  int intra_finalists;
  int transform_effort;  ///< 0: the first transform only; 1: others for the best prediction; 2: luma splits too.
  int filter_sampling;  ///< The adaptive loop filter is fitted to one in this many superblocks.
};

Effort effort_of(Preset preset);

}  // namespace zoe
