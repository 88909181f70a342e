#pragma once

#include "common/predict/intra_predictor.h"
#include "common/predict/likely_modes.h"
#include "encoder/decide/residual/residual_search.h"

namespace zoe {

/// Scratch space that outlives a search, so that nothing is allocated for each block.
template <class Pixel>
struct IntraWorkspace {
  std::array<BlockBuffer<Pixel>, 2> predictions;
  std::array<CodedResidual, 2> residuals;
  Trial<Pixel> split_trial;
};

/// Finds the best way to code a block from its neighbours in the same frame. Each luma that it tries is reconstructed
/// in the frame's picture.
template <class Pixel>
class IntraSearch {
 public:
  IntraSearch(const SearchContext<Pixel>& context, const Target& target, IntraWorkspace<Pixel>& workspace,
              ResidualWorkspace& residuals, Reconstructor<Pixel>& reconstructor)
      : context_(context),
        target_(target),
        workspace_(workspace),
        residuals_(residuals),
        reconstructor_(reconstructor) {}

  /// Fills `trial`, reconstruction and all. Gives up, and returns false, if the best mode's estimate by SATD is over
  /// `max_estimate` or its cost is over `max_cost`.
  bool search(Trial<Pixel>& trial, float max_estimate, float max_cost);

 private:
  struct RankedMode {
    uint8_t mode;
    float bits;
    float estimate;
  };
  static constexpr int kMaxFinalists = 6;
  using Finalists = StaticVector<RankedMode, kMaxFinalists>;

  Finalists rank_modes(IntraPredictor<Pixel>& predictor, const Block& block, const BlockRect& rect, int part,
                       float max_estimate);
  float estimate_error(int plane, const BlockRect& luma_rect, PlaneView<const Pixel> prediction) const;
  float code_luma_part(Trial<Pixel>& trial, const Node& node, int part, float max_estimate);
  float code_luma(Trial<Pixel>& trial, Split split, float max_estimate, float max_cost);
  float try_luma_splits(Trial<Pixel>& trial, float cost);
  /// Leaves the trial as it is, and gives kNoCost, unless a palette costs less than `max_cost`.
  float try_palette(Trial<Pixel>& trial, float max_cost);
  float code_chroma(Trial<Pixel>& trial);

  const SearchContext<Pixel>& context_;
  const Target& target_;
  IntraWorkspace<Pixel>& workspace_;
  ResidualWorkspace& residuals_;
  Reconstructor<Pixel>& reconstructor_;
};

}  // namespace zoe
