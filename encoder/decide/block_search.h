#pragma once

#include "encoder/decide/inter_search.h"
#include "encoder/decide/intra_search.h"

namespace zoe {

/// Finds the best way to code a node as one block.
template <class Pixel>
class BlockSearch {
 public:
  /// The result has its reconstruction and its exact cost, and is valid until the next call. `qp` is the quantiser of
  /// the node's group. The hints are replaced by the vectors found.
  const Trial<Pixel>& search(const SearchContext<Pixel>& context, const Node& node, int qp, VectorHints& hints);

 private:
  void reconstruct_inter(const SearchContext<Pixel>& context, const Target& target, Trial<Pixel>& trial) const;
  float error_cost(const SearchContext<Pixel>& context, const Target& target, const Trial<Pixel>& trial) const;

  std::array<Trial<Pixel>, 2> trials_;
  InterWorkspace<Pixel> inter_workspace_;
  IntraWorkspace<Pixel> intra_workspace_;
};

}  // namespace zoe
