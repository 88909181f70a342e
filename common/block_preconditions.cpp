#include "common/block_preconditions.h"

#include <algorithm>
#include <utility>

#include "common/dsp/preconditions.h"

namespace zoe::accepts {
namespace {

bool place(const Frame& frame, const BlockRect& rect) {
  const Size size = frame.tree().size();
  return block(rect.size(), kMinBlockSize) && rect.x % kMinBlockSize == 0 && rect.y % kMinBlockSize == 0 &&
         rect.x >= 0 && rect.y >= 0 && rect.right() <= size.width && rect.bottom() <= size.height;
}

bool motion(const Frame& frame, const Motion& motion) {
  return motion.exists() && std::max(motion.references[0], motion.references[1]) < frame.reference_count() &&
         motion.weight < kFullWeight;
}

bool prediction(const Frame& frame, const Block& block) {
  if (block.is_intra()) return block.has_residual && std::ranges::max(block.intra_modes) < kIntraModes;
  if (block.mode == Mode::kCopy) return frame.allows_copy();
  if (block.wedge.present && (block.warped || !motion(frame, block.wedge.motion))) return false;
  return motion(frame, block.motion);
}

}  // namespace

bool block_of(const Frame& frame, const Block& block) {
  return place(frame, block.rect()) && prediction(frame, block) && block.qp <= kMaxQp &&
         (block.has_residual || !block.has_levels());
}

bool levels(std::span<const Level> levels, Size frequencies) {
  int above = frequencies.area();
  return std::ranges::all_of(
      levels, [&](const Level& level) { return level.rank < std::exchange(above, level.rank) && level.value != 0; });
}

}  // namespace zoe::accepts
