#include "common/syntax/block_hints.h"

#include <cstdlib>

namespace zoe {
namespace {

int frame_kind_of(const Frame& frame) {
  const int screen = frame.header().screen_content ? hints::kFrameKinds / 2 : 0;
  if (frame.is_intra()) return screen;
  const int octave = std::min(log2_of(std::max(std::abs(frame.distance(0)), 1)), 5);
  return screen + (frame.header().type == FrameType::kP ? 1 : 7) + octave;
}

int kind_in_detail(BlockTrace trace) { return trace.kind * hints::kDetails + trace.detail; }

/// Whether a size class is smaller than another, the same or larger: from 0 to 2 * reach.
int compared(int size_class, int other, int reach) { return std::clamp(size_class - other, -reach, reach) + reach; }

int direction_of(const Block& block, int plane) {
  if (!block.is_intra()) return 0;
  if (plane > 0 && block.chroma_mode != ChromaMode::kAsLuma) return is_from_luma(block.chroma_mode) ? 11 : 1;
  const int mode = block.intra_modes[0];
  return mode < kFirstAngularMode || block.luma_split != Split::kNone ? 1 : 2 + (mode + 2) / 8;
}

}  // namespace

BlockHints::BlockHints(Frame& frame)
    : frame_(frame),
      traces_(frame.stored()->traces),
      earlier_(frame.predecessor() != nullptr ? &frame.predecessor()->traces : nullptr),
      frame_kind_(frame_kind_of(frame)) {
  if (earlier_ != nullptr && earlier_->empty()) earlier_ = nullptr;
  if (traces_.empty()) traces_ = TraceGrid(frame.tree().size());
}

BlockHints::NodeHints BlockHints::of_node(const Node& node, int qp) {
  const BlockRect& rect = node.rect;
  const BlockRect inside = frame_.tree().clip(rect);
  const auto left = [&](int y) { return node.sees_left() ? traces_.at(rect.x - 1, y) : BlockTrace{}; };
  const auto above = [&](int x) { return node.sees_above() ? traces_.at(x, rect.y - 1) : BlockTrace{}; };
  near_ = {left(rect.y), above(rect.x),
           earlier_ != nullptr ? earlier_->at(rect.x + inside.width / 2, rect.y + inside.height / 2) : BlockTrace{}};
  const BlockTrace lower_left = left(inside.bottom() - 1);
  const BlockTrace upper_right = above(inside.right() - 1);
  earlier_density_ = 0;

  const int width = log2_of(rect.width / kMinBlockSize);
  const int height = log2_of(rect.height / kMinBlockSize);
  const int frame_qp = frame_.header().qp;
  const int place = ((rect.x & rect.width) != 0 ? 1 : 0) + ((rect.y & rect.height) != 0 ? 2 : 0);
  NodeHints found{
      hints::kNodeShape[(width * 4 + height) * 3 + std::min<int>(node.binary_depth, 2)],
      hints::kNodeFrame[frame_kind_],
      hints::kNodeQp[frame_qp / 3],
      hints::kQpOffset[compared(qp / 2, frame_qp / 2, 4)],
      hints::kFarKind[lower_left.kind * 3 + compared(lower_left.height_class, height, 1)],
      hints::kFarKind[(hints::kBlockKinds + upper_right.kind) * 3 + compared(upper_right.width_class, width, 1)],
      hints::kLastKind[kind_in_detail(last_)],
      hints::kPlace[place * 3 + compared(last_.width_class + last_.height_class, width + height, 1)]};
  int* next = &found[8];
  for (int side = 0; side < 3; ++side) {
    const BlockTrace trace = near_[side];
    *next++ = hints::kNearKind[side * hints::kBlockKinds * hints::kDetails + kind_in_detail(trace)];
    *next++ = hints::kNearTraits[side * 16 + trace.traits];
    *next++ = hints::kNearLevels[(side * 2 + (trace.has_chroma ? 1 : 0)) * hints::kDensities + trace.density];
    *next++ = hints::kNearShape[side * 25 + compared(trace.width_class, width, 2) * 5 +
                                compared(trace.height_class, height, 2)];
  }
  return found;
}

BlockHints::TransformHints BlockHints::of_transform(const Block& block, int plane, const Transform& transform,
                                                    int qp) const {
  const int chroma = std::min(plane, 1);
  const int bases = static_cast<int>(transform.horizontal) * kBases + static_cast<int>(transform.vertical);
  const auto density = [&](int side) {
    return hints::kNearDensity[(side * 2 + chroma) * hints::kDensities + near_[side].density];
  };
  return {
      hints::kTransformShape[chroma * 25 + log2_of(transform.size.width / 4) * 5 + log2_of(transform.size.height / 4)],
      hints::kTransformKind[plane * hints::kBlockKinds + BlockTrace::kind_of(block)],
      hints::kBases[(block.is_intra() ? 16 : 0) + bases],
      hints::kTransformFrame[frame_kind_],
      hints::kTransformQp[qp / 3],
      hints::kDirection[direction_of(block, plane)],
      density(0),
      density(1),
      density(2),
      hints::kEarlierDensity[plane * hints::kDensities + earlier_density_]};
}

}  // namespace zoe
