#pragma once

#include "encoder/decide/search_context.h"

namespace zoe {

/// Finds the cost of coding what a prediction of one plane leaves over. Errors are judged among the coefficients, so
/// that nothing has to be reconstructed until it has won.
template <class Pixel>
class ResidualSearch {
 public:
  /// `coded_context` is that of the flag which says whether there are levels.
  ResidualSearch(const SearchContext<Pixel>& context, const Target& target, const BlockRect& luma_rect, int plane, bool intra,
                 PlaneView<const Pixel> prediction, int coded_context);

  /// The cost of the prediction's error alone.
  float error_cost() const { return error_cost_; }

  /// With the first transform, or with no levels if that is cheaper.
  void code(CodedResidual& result);
  /// Replaces `result` if another transform beats it. `spare` is scratch space.
  void try_other_transforms(CodedResidual& result, CodedResidual& spare);

 private:
  void quantise(int choice, CodedResidual& result);
  Transform transform_of(int choice) const;

  const SearchContext<Pixel>& context_;
  const Target& target_;
  Size size_;
  int plane_;
  bool intra_;
  int coded_context_;
  float error_cost_;
  alignas(64) std::array<int16_t, kSuperblockArea + 32> difference_;
  alignas(64) std::array<int16_t, kMaxCoefficients + 32> coefficients_;
};

/// Turns a prediction into the reconstruction.
template <class Pixel>
void apply_residual(const SearchContext<Pixel>& context, const Target& target, Size size, int plane, bool intra, const CodedResidual& residual,
                    PlaneView<Pixel> block);

}  // namespace zoe
