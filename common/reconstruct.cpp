#include "common/reconstruct.h"

#include <cassert>

#include "common/block_ops.h"
#include "common/block_preconditions.h"
#include "common/predict/chroma_from_luma.h"
#include "common/predict/intra_predictor.h"
#include "common/residual/residual.h"

namespace zoe {
namespace {

BlockLevels levels_of(const Superblock& superblock, const Block& block) {
  BlockLevels levels;
  for (int part = 0; part < kMaxLumaParts; ++part) levels.luma[part] = superblock.levels_of(block.luma[part]);
  for (int index = 0; index < 2; ++index) levels.chroma[index] = superblock.levels_of(block.chroma[index]);
  return levels;
}

}  // namespace

template <class Pixel>
void Reconstructor<Pixel>::reconstruct(const Superblock& superblock) {
  for (const Block& block : superblock.blocks) {
    assert(accepts::block_of(frame_, block));
    BlockPlanes<Pixel> samples{};
    for (int plane = 0; plane < frame_.geometry().planes(); ++plane) samples[plane] = in_picture(block.rect(), plane);
    if (block.is_intra()) {
      const BlockLevels levels = levels_of(superblock, block);
      const Parts parts = parts_of(block.node, block.luma_split);
      if (block.palette.size > 0) paint_luma(block, &superblock.shade_indices[block.palette.first], levels.luma[0]);
      for (int part = 0; block.palette.size == 0 && part < parts.size(); ++part)
        reconstruct_intra_luma(block, parts[part], part, levels.luma[part]);
      if (frame_.geometry().planes() > 1) reconstruct_intra_chroma(block, levels.chroma, samples);
    } else {
      predict_inter(block, samples);
      if (block.has_residual || prediction_ != nullptr) add_residuals(block, levels_of(superblock, block), samples);
    }
  }
}

template <class Pixel>
void Reconstructor<Pixel>::reconstruct_intra_luma(const Block& block, const Node& node, int part,
                                                  std::span<const Level> levels) {
  const PlaneView<Pixel> samples = in_picture(node.rect, 0);
  IntraPredictor<Pixel>(kernels_, frame_, node, 0).predict(block.intra_modes[part], samples);
  add_residual_to(samples, block, node.rect, 0, block.luma[part], levels);
}

template <class Pixel>
void Reconstructor<Pixel>::paint_luma(const Block& block, const uint8_t* indices, std::span<const Level> levels) {
  const BlockRect& rect = block.rect();
  const PlaneView<Pixel> samples = in_picture(rect, 0);
  for (int y = 0; y < rect.height; ++y) {
    for (int x = 0; x < rect.width; ++x) samples(x, y) = block.palette.shades[*indices++] << kExtraBits<Pixel>;
  }
  add_residual_to(samples, block, rect, 0, block.luma[0], levels);
}

template <class Pixel>
void Reconstructor<Pixel>::reconstruct_intra_chroma(const Block& block, const ChromaLevels& levels,
                                                    const BlockPlanes<Pixel>& output) {
  if (is_from_luma(block.chroma_mode)) {
    const ChromaFromLuma<Pixel> predictor(frame_.picture(), block.node);
    for (const int plane : {1, 2}) predictor.predict(block.chroma_mode, plane, output[plane]);
  } else {
    for (const int plane : {1, 2})
      IntraPredictor<Pixel>(kernels_, frame_, block.node, plane).predict(chroma_intra_mode(block), output[plane]);
  }
  add_chroma_residuals(block, levels, output);
}

template <class Pixel>
void Reconstructor<Pixel>::add_residuals(const Block& block, const BlockLevels& levels,
                                         const BlockPlanes<Pixel>& samples) {
  const BlockRect& whole = block.rect();
  const Parts parts = parts_of(block.node, block.luma_split);
  for (int part = 0; part < parts.size(); ++part) {
    const BlockRect& rect = parts[part].rect;
    add_residual_to(samples[0].at(rect.x - whole.x, rect.y - whole.y), block, rect, 0, block.luma[part],
                    levels.luma[part]);
  }
  add_chroma_residuals(block, levels.chroma, samples);
}

template <class Pixel>
void Reconstructor<Pixel>::predict_inter(const Block& block, const BlockPlanes<Pixel>& output) const {
  const Refinement refinement = inter_.predict_luma(block, output[0]);
  for (int plane = 1; plane < frame_.geometry().planes(); ++plane)
    inter_.predict_chroma(block, refinement, plane, output[plane]);
}

template <class Pixel>
void Reconstructor<Pixel>::add_chroma_residuals(const Block& block, const ChromaLevels& levels,
                                                const BlockPlanes<Pixel>& samples) {
  for (int plane = 1; plane < frame_.geometry().planes(); ++plane)
    add_residual_to(samples[plane], block, block.rect(), plane, block.chroma[plane - 1], levels[plane - 1]);
}

template <class Pixel>
void Reconstructor<Pixel>::add_residual_to(PlaneView<Pixel> samples, const Block& block, const BlockRect& luma_rect,
                                           int plane, const Residual& residual, std::span<const Level> levels) {
  if (!residual.coded && prediction_ == nullptr) return;
  const BlockRect rect = plane_rect(luma_rect, frame_.geometry(), plane);
  if (prediction_ != nullptr) copy_block(samples, prediction_->plane<Pixel>(plane).at(rect), rect.size());
  if (residual.coded)
    add_residual(kernels_, {frame_, plane, block.is_intra(), rect.size()}, residual.transform, block.qp, levels,
                 samples);
}

template <class Pixel>
PlaneView<Pixel> Reconstructor<Pixel>::in_picture(const BlockRect& luma_rect, int plane) {
  return frame_.picture().template plane<Pixel>(plane).at(plane_rect(luma_rect, frame_.geometry(), plane));
}

template class Reconstructor<uint8_t>;
template class Reconstructor<uint16_t>;

}  // namespace zoe
