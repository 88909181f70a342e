#pragma once

#include <memory>

#include "encoder/decide/inter/vector_search.h"
#include "encoder/decide/inter/wedge_search.h"
#include "encoder/decide/residual/residual_search.h"

namespace zoe {

inline constexpr int kMaxInterFinalists = 6;

/// A prediction that may go on to a full rate-distortion cost.
template <class Pixel>
struct InterCandidate {
  Block block;
  Refinement refinement;
  bool is_costed = false;
  BlockBuffer<Pixel> luma;
};

template <class Pixel>
struct InterWorkspace {
  std::array<InterCandidate<Pixel>, kMaxInterFinalists + 1> candidates;
  MergePredictions<Pixel> merge_predictions;
  std::array<CodedResidual, kMaxLumaParts> parts;
  int64_t searched_area = 0;  ///< The blocks' areas, once for each vector that was tried.
};

/// The trial that leads, and one to work in.
template <class Pixel>
struct TrialPair {
  Trial<Pixel>* best;
  Trial<Pixel>* spare;
};

/// Finds the best way to code a block from the frame's references. Many predictions are ranked by SATD, and the best
/// few get a full cost.
template <class Pixel>
class InterSearch {
 public:
  InterSearch(const SearchContext<Pixel>& context, const Target& target, InterWorkspace<Pixel>& workspace,
              ResidualWorkspace& residuals, TrialPair<Pixel>& trials);

  void rank_merged();
  /// Makes a trial of the prediction that ranks first. Each search does as much for what it finds.
  void cost_leader() { cost_finalists(1); }
  /// Tries vectors of the block's own, and replaces the hints with them.
  void search_vectors(VectorHints& hints);
  /// Tries the places where the block occurs on a screen, in the frame itself too.
  void search_repeats();
  bool can_search_wedges() const;
  /// Tries to divide the block between two merge candidates.
  void search_wedges();
  bool can_search_warp() const;
  /// Tries to warp the best prediction so far.
  void search_warp();
  bool can_refine_residual() const;
  /// Tries more ways to code the best prediction's residual.
  void refine_residual();

  /// The lowest estimate by SATD.
  float best_estimate() const { return shortlist_.empty() ? kNoCost : shortlist_[0].estimate; }

 private:
  struct Ranked {
    InterCandidate<Pixel>* candidate;
    float estimate;
  };

  VectorSearch<Pixel> vector_search() { return {context_, target_, workspace_.searched_area}; }
  void rank_nudges();
  /// Ranks a merged block with the nudge nearest to `shift`, and then with those that the gradients lead to.
  void follow_nudges(const Block& merged, MotionVector shift);
  MotionVector shift_towards_source(PlaneView<const Pixel> prediction) const;
  void rank_if_close(VectorSearch<Pixel>& search, const MotionEstimate& found);
  void rank_with_pair(VectorSearch<Pixel>& search, const MotionEstimate& single, const Motion& pair);
  void rank(const Block& block);
  /// `predict` fills a view with the block's luma, and returns its refinement.
  template <class Predict>
  void rank(const Block& block, Predict predict);
  void cost_finalists(int count);
  void cost(InterCandidate<Pixel>& candidate);
  float syntax_bits(Block& block) const;
  struct LumaCosts {
    float coded = 0;
    float uncoded = 0;
  };
  /// Stops early once the coded cost reaches `limit`.
  LumaCosts code_luma(Block& block, PlaneView<const Pixel> prediction,
                      std::array<CodedResidual, kMaxLumaParts>& residuals, float limit);
  void try_luma_split(Split split);

  const SearchContext<Pixel>& context_;
  const Target& target_;
  InterWorkspace<Pixel>& workspace_;
  ResidualWorkspace& residuals_;
  TrialPair<Pixel>& trials_;
  MergeList merges_;
  WarpList warps_;
  StaticVector<Ranked, kMaxInterFinalists> shortlist_;
  InterCandidate<Pixel>* spare_;
};

}  // namespace zoe
