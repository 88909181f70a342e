#pragma once

#include <utility>

#include "encoder/decide/gates/gatekeeper.h"
#include "encoder/decide/inter/inter_search.h"
#include "encoder/decide/intra/intra_search.h"

namespace zoe {

/// `qp` is the quantiser of the node's group.
Target make_target(const QuantiserMap& quantiser_map, const Node& node, int qp);

/// Finds the best way to code a node as one block.
template <class Pixel>
class BlockSearch {
 public:
  BlockSearch(const QuantiseKernels& kernels, ToolSet tools) : residuals_{{kernels, tools}} {}

  /// Levels are priced by these probabilities from now on.
  void set_contexts(const ContextSet& contexts) { residuals_.quantiser.rates().reset(contexts); }

  /// The result has its reconstruction and its exact cost, and is valid until the next call. The hints are replaced by
  /// the vectors found.
  const Trial<Pixel>& search(const SearchContext<Pixel>& context, const Target& target, Gatekeeper& gatekeeper,
                             VectorHints& hints, Reconstructor<Pixel>& reconstructor);

  /// The blocks' areas, once for each vector that was tried since the last call.
  int64_t take_searched_area() { return std::exchange(inter_workspace_.searched_area, 0); }

 private:
  class Steps;

  std::array<Trial<Pixel>, 2> trials_;
  InterWorkspace<Pixel> inter_workspace_;
  IntraWorkspace<Pixel> intra_workspace_;
  ResidualWorkspace residuals_;
};

}  // namespace zoe
