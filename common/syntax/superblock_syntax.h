#pragma once

#include <utility>

#include "common/predict/motion_derivation.h"
#include "common/syntax/block_syntax.h"
#include "common/syntax/level_syntax.h"
#include "common/syntax/lossless_syntax.h"
#include "common/syntax/run_level_syntax.h"

namespace zoe {

/// Codes the block trees of one row of superblocks, from left to right.
///
/// A reader fills each superblock and the frame's cells. For every coder, a block without levels gets the quantiser of
/// the block before it.
template <Coder C>
class SuperblockCoder {
 public:
  /// `qp` is the quantiser of the last block before, or the frame's at the start of a row or a slice.
  SuperblockCoder(C& coder, Frame& frame, int qp) : coder_(coder), frame_(frame), qp_(qp) {}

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
    if constexpr (CoderWithHints<C>) coder_.begin_node(node, qp_);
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
    if (block.palette.size > 0) code_block_shades(block);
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
    if constexpr (requires { coder_.end_block(block); }) coder_.end_block(block);
  }

  void code_block_shades(Block& block) {
    std::vector<uint8_t>& indices = superblock_->shade_indices;
    if constexpr (C::kReads) {
      block.palette.first = static_cast<uint16_t>(indices.size());
      indices.resize(indices.size() + block.rect().area());
    }
    code_shade_indices(coder_, block, &indices[block.palette.first]);
  }

  void code_block_levels(Block& block) {
    for (Residual& residual : block.luma) code_residual(block, 0, residual);
    for (const int plane : {1, 2}) code_residual(block, plane, block.chroma[plane - 1]);
  }

  void code_residual(const Block& block, int plane, Residual& residual) {
    if (!residual.coded) return;
    const ResidualKind kind = residual_kind(frame_, block, plane);
    std::vector<Level>& levels = superblock_->levels;
    if constexpr (SymbolCoder<C>) {
      // Where blocks are predicted from their neighbours, the DC level is a difference already.
      const bool is_differential = block.is_intra() && !frame_.uses(Tool::kIntraPrediction);
      code_runs_and_levels(coder_, kind.size(), is_differential ? &previous_dc_[plane] : nullptr, residual, levels);
    } else if (!CoderWithHints<C> && frame_.sequence().lossless) {
      code_lossless_levels(coder_, kind.size(), plane > 0, residual, levels);
    } else {
      const Transform transform = kind.transform(residual.transform);
      if constexpr (CoderWithHints<C>) coder_.begin_transform(block, plane, transform, qp_);
      code_levels(coder_, transform, plane > 0, frame_.uses(Tool::kTrellisQuantiser), residual, levels);
      if constexpr (CoderWithHints<C>) coder_.end_transform(residual, transform.size);
    }
  }

  C& coder_;
  Frame& frame_;
  Superblock* superblock_ = nullptr;
  size_t next_split_ = 0;
  size_t next_block_ = 0;
  int qp_;
  bool qp_is_due_ = false;
  std::array<int, kMaxPlanes> previous_dc_{};
};

}  // namespace zoe
