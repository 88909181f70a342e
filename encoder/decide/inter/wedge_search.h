#pragma once

#include "common/predict/motion_candidates.h"
#include "encoder/decide/search_context.h"

namespace zoe {

inline constexpr int kMaxWedgeFinalists = 12;

/// Luma as each merge candidate predicts it, without refinement.
template <class Pixel>
using MergePredictions = std::array<BlockBuffer<Pixel>, kMergeCandidates>;

struct RankedWedge {
  uint8_t shape;
  uint8_t first;  ///< This and the next are indices into the merge list.
  uint8_t second;
  int estimate;
};
using RankedWedges = StaticVector<RankedWedge, kMaxWedgeFinalists>;

/// The likeliest wedges, going by where in the block each candidate's errors lie. Fills the predictions that they use.
template <class Pixel>
RankedWedges propose_wedges(const SearchContext<Pixel>& context, const Target& target, const MergeList& merges,
                            MergePredictions<Pixel>& predictions);

}  // namespace zoe
