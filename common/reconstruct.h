#pragma once

#include "common/frame.h"
#include "common/predict/inter_predictor.h"

namespace zoe {

/// Turns a frame's syntax into pixels, up to the loop filters.
template <class Pixel>
class Reconstructor {
 public:
  /// If there is a `prediction` picture, it gets each block as it is before its residual is added.
  Reconstructor(const Kernels<Pixel>& kernels, const Frame& frame, Picture* prediction = nullptr)
      : kernels_(kernels), frame_(frame), inter_(kernels, frame), prediction_(prediction) {}

  void reconstruct(const Superblock& superblock) const;

 private:
  void reconstruct_intra(const Superblock& superblock, const Block& block) const;
  void reconstruct_inter(const Superblock& superblock, const Block& block) const;
  void add_residual_to(const Superblock& superblock, const Block& block, const BlockRect& luma_rect, int plane,
                       const Residual& residual) const;
  PlaneView<Pixel> samples(const BlockRect& luma_rect, int plane) const;

  const Kernels<Pixel>& kernels_;
  const Frame& frame_;
  InterPredictor<Pixel> inter_;
  Picture* prediction_;
};

}  // namespace zoe
