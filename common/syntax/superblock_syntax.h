#pragma once

#include <utility>

#include "common/predict/motion_derivation.h"
#include "common/syntax/block_syntax.h"
#include "common/syntax/level_syntax.h"

namespace zoe {

/// Codes the block trees of one row of superblocks, from left to right.
///
/// A reader fills each superblock and the frame's cells. For every coder, a block without levels gets the quantiser of
/// the block before it.
template <Coder C>
class SuperblockCoder {
 public:
  /// `qp` is the quantiser of the last block before, or the frame's at the start of a row.
  SuperblockCoder(C& coder, const Frame& frame, int qp) : coder_(coder), frame_(frame), qp_(qp) {}

  void code(int column, int row) {
    superblock_ = &frame_.superblock(column, row);
    if constexpr (C::kReads) superblock_->clear();
    next_split_ = 0;
    next_block_ = 0;
    code_node(frame_.tree().superblock(column, row));
  }

  int qp() const { return qp_; }

 private:
  void code_node(const Node& node) {
    const BlockTree& tree = frame_.tree();
    if (tree.starts_qp_group(node)) qp_is_due_ = frame_.uses(Tool::kAdaptiveQp);
    if constexpr (C::kReads) superblock_->splits.emplace_back();
    Split& split = superblock_->splits[next_split_++];
    begin_section(coder_, Section::kModes);
    split = code_split(coder_, frame_.cells(), node, tree.allowed_splits(node), split);
    if (split == Split::kNone) {
      if constexpr (C::kReads) superblock_->blocks.emplace_back().node = node;
      code_block(superblock_->blocks[next_block_++]);
      return;
    }
    for (const Node& child : tree.children(node, split)) code_node(child);
  }

  void code_block(Block& block) {
    code_prediction(coder_, frame_, block);
    code_residual_flags(coder_, frame_, block);
    if (block.has_levels()) {
      if (std::exchange(qp_is_due_, false)) {
        qp_ = std::clamp(qp_ + code_signed_golomb(coder_, contexts::kQpChange, block.qp - qp_), 0, kMaxQp);
      }
      code_block_levels(block);
    }
    block.qp = static_cast<uint8_t>(qp_);
    if constexpr (C::kReads) {
      if (!block.is_intra()) derive_motion(frame_, block);
      frame_.cells().store(block);
    }
    if constexpr (requires { coder_.end_block(); }) coder_.end_block();
  }

  void code_block_levels(Block& block) {
    const bool trellis_coded = frame_.uses(Tool::kTrellisQuantiser);
    for (Residual& residual : block.luma) {
      if (residual.coded) code_levels(coder_, luma_part_size(block), false, trellis_coded, residual, superblock_->levels);
    }
    const Size chroma_size = plane_rect(block.rect(), frame_.geometry(), 1).size();
    for (Residual& residual : block.chroma) {
      if (residual.coded) code_levels(coder_, chroma_size, true, trellis_coded, residual, superblock_->levels);
    }
  }

  C& coder_;
  const Frame& frame_;
  Superblock* superblock_ = nullptr;
  size_t next_split_ = 0;
  size_t next_block_ = 0;
  int qp_;
  bool qp_is_due_ = false;
};

}  // namespace zoe
