#include "common/reconstruct.h"

#include "common/block_ops.h"
#include "common/predict/chroma_from_luma.h"
#include "common/predict/intra_predictor.h"
#include "common/residual/residual.h"

namespace zoe {

template <class Pixel>
void Reconstructor<Pixel>::reconstruct(const Superblock& superblock) const {
  for (const Block& block : superblock.blocks) {
    if (block.is_intra()) {
      reconstruct_intra(superblock, block);
    } else {
      reconstruct_inter(superblock, block);
    }
  }
}

template <class Pixel>
void Reconstructor<Pixel>::reconstruct_intra(const Superblock& superblock, const Block& block) const {
  const Picture& picture = frame_.picture();
  const Parts parts = parts_of(block.node, block.luma_split);
  for (int part = 0; part < parts.size(); ++part) {
    IntraPredictor<Pixel>(kernels_, frame_, parts[part], 0)
        .predict(block.intra_modes[part], samples(parts[part].rect, 0));
    add_residual_to(superblock, block, parts[part].rect, 0, block.luma[part]);
  }
  if (frame_.geometry().planes() == 1) return;
  if (is_from_luma(block.chroma_mode)) {
    const ChromaFromLuma<Pixel> predictor(picture, block.node);
    for (const int plane : {1, 2}) predictor.predict(block.chroma_mode, plane, samples(block.rect(), plane));
  } else {
    for (const int plane : {1, 2}) {
      IntraPredictor<Pixel>(kernels_, frame_, block.node, plane)
          .predict(chroma_intra_mode(block), samples(block.rect(), plane));
    }
  }
  for (const int plane : {1, 2}) add_residual_to(superblock, block, block.rect(), plane, block.chroma[plane - 1]);
}

template <class Pixel>
void Reconstructor<Pixel>::reconstruct_inter(const Superblock& superblock, const Block& block) const {
  const Refinement refinement = inter_.predict_luma(block, samples(block.rect(), 0));
  if (block.luma_split == Split::kNone) {
    add_residual_to(superblock, block, block.rect(), 0, block.luma[0]);
  } else {
    const Parts parts = parts_of(block.node, block.luma_split);
    for (int part = 0; part < parts.size(); ++part)
      add_residual_to(superblock, block, parts[part].rect, 0, block.luma[part]);
  }
  for (int plane = 1; plane < frame_.geometry().planes(); ++plane) {
    inter_.predict_chroma(block, refinement, plane, samples(block.rect(), plane));
    add_residual_to(superblock, block, block.rect(), plane, block.chroma[plane - 1]);
  }
}

template <class Pixel>
void Reconstructor<Pixel>::add_residual_to(const Superblock& superblock, const Block& block, const BlockRect& luma_rect,
                                           int plane, const Residual& residual) const {
  if (!residual.coded && prediction_ == nullptr) return;
  const BlockRect rect = plane_rect(luma_rect, frame_.geometry(), plane);
  const PlaneView<Pixel> output = samples(luma_rect, plane);
  if (prediction_ != nullptr) copy_block(output, prediction_->plane<Pixel>(plane).at(rect), rect.size());
  if (!residual.coded) return;
  add_residual(kernels_, {frame_, plane, block.is_intra(), rect.size()}, residual.transform, block.qp,
               superblock.levels_of(residual), output);
}

template <class Pixel>
PlaneView<Pixel> Reconstructor<Pixel>::samples(const BlockRect& luma_rect, int plane) const {
  return frame_.picture().template plane<Pixel>(plane).at(plane_rect(luma_rect, frame_.geometry(), plane));
}

template class Reconstructor<uint8_t>;
template class Reconstructor<uint16_t>;

}  // namespace zoe
