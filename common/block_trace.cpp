#include "common/block_trace.h"

#include <algorithm>
#include <cstdlib>

namespace zoe {
namespace {

int detail_of(const Block& block) {
  constexpr int kLast = 5;
  if (block.is_intra()) {
    const int mode = block.intra_modes[0];
    return mode < kFirstAngularMode ? mode : 2 + (mode + 6) / 16 % 4;
  }
  if (block.mode == Mode::kMerge) return std::min<int>(block.merge_index, kLast);
  const MotionVector difference = block.vector_syntax[0].difference;
  const int length = std::abs(difference.x) + std::abs(difference.y);
  return length == 0 ? 0 : std::min(1 + 2 * log2_of(length) / 3, kLast);
}

int traits_of(const Block& block) {
  const auto bits = [](bool a, bool b, bool c, bool d) {
    return (a ? 1 : 0) | (b ? 2 : 0) | (c ? 4 : 0) | (d ? 8 : 0);
  };
  const bool has_other_transform = block.luma[0].coded && block.luma[0].transform != 0;
  if (block.is_intra()) return bits(has_other_transform, is_from_luma(block.chroma_mode), true, true);
  const bool is_own = block.mode == Mode::kInter;
  if (block.warped) return bits(has_other_transform, is_own && block.motion.is_bi(), false, true);
  return bits(has_other_transform, is_own && block.motion.is_bi(),
              is_own ? block.motion.references[0] > 0 : block.wedge.present, false);
}

}  // namespace

BlockTrace::Kind BlockTrace::kind_of(const Block& block) {
  if (block.mode == Mode::kMerge) return block.has_residual ? kMerge : kSkip;
  if (block.mode == Mode::kInter) return kInter;
  return block.is_intra() ? kIntra : kCopy;
}

int BlockTrace::density_of(int levels, int area) {
  return levels == 0 ? 0 : std::clamp(log2_of(levels) - log2_of(area) + 10, 1, 9);
}

BlockTrace BlockTrace::of(const Block& block) {
  int levels = 0;
  for (const Residual& residual : block.luma) levels += residual.coded ? residual.count : 0;
  BlockTrace trace;
  trace.kind = kind_of(block);
  trace.detail = detail_of(block);
  trace.has_chroma = block.chroma[0].coded || block.chroma[1].coded;
  trace.traits = traits_of(block);
  trace.density = density_of(levels, block.rect().area());
  trace.width_class = log2_of(block.rect().width / kMinBlockSize);
  trace.height_class = log2_of(block.rect().height / kMinBlockSize);
  return trace;
}

}  // namespace zoe
