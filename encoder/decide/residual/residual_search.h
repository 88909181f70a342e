#pragma once

#include "encoder/decide/residual/quantiser.h"
#include "encoder/decide/search_context.h"

namespace zoe {

/// What a ResidualSearch works in. It outlives the search, so that nothing is allocated for each block.
struct ResidualWorkspace {
  Quantiser quantiser;
  std::vector<Level> levels{};
};

/// Finds the cost of coding what a prediction of one plane leaves over. Errors are judged among the coefficients, so
/// that nothing has to be reconstructed until it has won.
template <class Pixel>
class ResidualSearch {
 public:
  /// `coded_context` is that of the flag which says whether there are levels.
  ResidualSearch(const SearchContext<Pixel>& context, const Target& target, ResidualWorkspace& workspace,
                 const BlockRect& luma_rect, int plane, bool intra, PlaneView<const Pixel> prediction,
                 int coded_context);

  /// The cost of the prediction's error alone.
  float error_cost() const { return error_cost_; }

  /// With the likeliest transform, or with no levels if that is cheaper.
  void code(CodedResidual& result);
  /// Replaces `result` if another transform beats it.
  void try_other_transforms(CodedResidual& result);

 private:
  /// The choices that code() tries.
  int likely_choices() const;
  void try_choice(int choice, CodedResidual& result);
  Quantised quantise_weighted(const QuantiserRequest& request, std::vector<Level>& levels);
  void code_losslessly(CodedResidual& result);
  float flag_bits(int choice) const;

  const SearchContext<Pixel>& context_;
  ResidualWorkspace& workspace_;
  ResidualKind kind_;
  int qp_;
  float error_weight_;
  int coded_context_;
  float error_cost_;
  alignas(64) std::array<int16_t, kSuperblockArea + 32> difference_;
  alignas(64) std::array<int16_t, kSuperblockArea + 32> coefficients_;
};

}  // namespace zoe
