#pragma once

#include <algorithm>
#include <array>

#include "common/entropy/hint_layout.h"
#include "common/frame.h"
#include "common/residual/residual.h"

namespace zoe {

/// Finds the hints about nodes and transforms, from the traces of the blocks around them.
class BlockHints {
 public:
  using NodeHints = std::array<int, 20>;
  using TransformHints = std::array<int, 10>;

  explicit BlockHints(Frame& frame);

  /// `qp` is that of the last block.
  NodeHints of_node(const Node& node, int qp);

  /// Of a transform in the last node, which has become `block`.
  TransformHints of_transform(const Block& block, int plane, const Transform& transform, int qp) const;

  void end_transform(const Residual& residual, Size size) {
    earlier_density_ = BlockTrace::density_of(residual.count, size.area());
  }

  void end_block(const Block& block) { traces_.store(block.rect(), last_ = BlockTrace::of(block)); }

 private:
  const Frame& frame_;
  TraceGrid& traces_;
  const TraceGrid* earlier_;
  int frame_kind_;
  std::array<BlockTrace, 3> near_{};
  BlockTrace last_;
  int earlier_density_ = 0;  ///< Of the block's last transform.
};

}  // namespace zoe
