#pragma once

#include "common/residual/residual.h"
#include "common/syntax/intra_syntax.h"
#include "common/syntax/motion_syntax.h"

/// All of a block but its levels and its quantiser.
namespace zoe {

/// For a block that is not predicted from another frame.
template <Coder C>
void code_copy_flag(C& coder, const Frame& frame, Block& block) {
  if (!frame.allows_copy()) return;
  const int copies =
      frame.cells().count_neighbours(block.node, [](const Cell& cell) { return cell.mode == Mode::kCopy; });
  if (!coder.flag(contexts::kCopy[copies], block.mode == Mode::kCopy)) return;
  block.mode = Mode::kCopy;
  block.has_residual = coder.flag(contexts::kHasResidual[4], block.has_residual);
}

template <Coder C>
void code_mode(C& coder, const Frame& frame, Block& block) {
  if (frame.is_intra()) {
    code_copy_flag(coder, frame, block);
    return;
  }
  const BlockRect& rect = block.rect();
  const bool may_merge = frame.uses(Tool::kMerge);
  const int skipped = frame.cells().count_neighbours(block.node, [](const Cell& cell) { return cell.skipped; });
  if (may_merge && coder.flag(contexts::kSkip[size_class(rect) * 3 + skipped], block.is_skipped())) {
    block.mode = Mode::kMerge;
    block.has_residual = false;
    return;
  }
  const int intra = frame.cells().count_neighbours(block.node, [](const Cell& cell) { return !cell.motion.exists(); });
  if (coder.flag(contexts::kIntra[size_class(rect) / 2 * 3 + intra], !block.is_inter())) {
    code_copy_flag(coder, frame, block);
    return;
  }
  const bool merged = may_merge && coder.flag(contexts::kMerge[size_class(rect)], block.mode == Mode::kMerge);
  block.mode = merged ? Mode::kMerge : Mode::kInter;
  if (!merged) block.has_residual = coder.flag(contexts::kHasResidual[size_class(rect)], block.has_residual);
}

template <Coder C>
void code_prediction(C& coder, const Frame& frame, Block& block) {
  begin_section(coder, Section::kModes);
  code_mode(coder, frame, block);
  if (block.is_intra()) {
    code_intra_modes(coder, frame, block);
    return;
  }
  begin_section(coder, Section::kVectors);
  code_motion(coder, frame, block);
}

/// `index` is 0 for Cb and 1 for Cr.
inline int chroma_coded_context(const Block& block, int index) {
  const int kind = (block.is_intra() ? 0 : 3) + std::min(size_class(block.rect()), 2);
  return contexts::kChromaCoded[kind * 3 + (index == 0 ? 0 : 1 + (block.chroma[0].coded ? 1 : 0))];
}

inline int luma_coded_context(const Block& block, int part) {
  const int first = block.is_intra() ? 0 : 6;
  if (block.luma_split == Split::kNone) return contexts::kLumaCoded[first + std::min(size_class(block.rect()), 2)];
  return contexts::kLumaCoded[first + 3 + (part == 0 ? 0 : 1 + (block.luma[part - 1].coded ? 1 : 0))];
}

inline Size luma_part_size(const Block& block) {
  const bool across = block.luma_split == Split::kQuad || block.luma_split == Split::kVertical;
  const bool down = block.luma_split == Split::kQuad || block.luma_split == Split::kHorizontal;
  return {block.rect().width >> (across ? 1 : 0), block.rect().height >> (down ? 1 : 0)};
}

template <Coder C>
uint8_t code_transform_choice(C& coder, const ResidualKind& kind, int choice) {
  const int last = kind.choices() - 1;
  if (last == 0) return 0;
  const int inter = kind.is_intra() ? 0 : 1;
  const contexts::Group group = contexts::kTransform.part(2 * inter + (kind.size().area() > 128 ? 1 : 0), 4);
  if (!kind.may_skip_transform()) return code_unary(coder, group, last, choice);
  if (coder.flag(contexts::kTransformSkip[2 * inter + (kind.is_chroma() ? 1 : 0)], choice == 1)) return 1;
  const int other = code_unary(coder, group, last - 1, std::max(choice - 1, 0));
  return other == 0 ? 0 : other + 1;
}

inline ResidualKind residual_kind(const Frame& frame, const Block& block, int plane) {
  return {frame, plane, block.is_intra(),
          plane == 0 ? luma_part_size(block) : plane_rect(block.rect(), frame.geometry(), plane).size()};
}

template <Coder C>
void code_residual_flags(C& coder, const Frame& frame, Block& block) {
  if (!block.has_residual) return;
  begin_section(coder, Section::kCoefficients);
  bool any_coded = block.is_intra();  // An inter block with a residual has levels somewhere.
  for (int index = 0; index < frame.geometry().planes() - 1; ++index) {
    Residual& residual = block.chroma[index];
    residual.coded = coder.flag(chroma_coded_context(block, index), residual.coded);
    any_coded |= residual.coded;
    if (residual.coded)
      residual.transform = code_transform_choice(coder, residual_kind(frame, block, 1 + index), residual.transform);
  }
  if (!block.is_intra()) code_luma_split(coder, frame, block);
  for (int part = 0; part < block.luma_parts(); ++part) {
    Residual& residual = block.luma[part];
    const bool implied = !any_coded && part == block.luma_parts() - 1;
    residual.coded = implied || coder.flag(luma_coded_context(block, part), residual.coded);
    any_coded |= residual.coded;
    if (residual.coded)
      residual.transform = code_transform_choice(coder, residual_kind(frame, block, 0), residual.transform);
  }
}

}  // namespace zoe
