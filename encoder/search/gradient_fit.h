#pragma once

#include <array>

#include "common/dsp/kernels.h"
#include "common/motion.h"

namespace zoe {

/// How the motion of a prediction should change to match a block better, going by the block's gradients (the method
/// of Lucas and Kanade). One step costs about as much as trying one vector, and finds any fraction of a pixel.
class GradientFit {
 public:
  /// The samples around `block` are read too.
  template <class Pixel>
  GradientFit(const Kernels<Pixel>& kernels, PlaneView<const Pixel> block, PlaneView<const Pixel> prediction, Size size)
      : size_(size), depth_scale_(1 << 2 * kExtraBits<Pixel>) {
    kernels.gradient.moments(block, prediction, size, tiles_.data());
  }

  /// At most a pixel in each direction.
  MotionVector shift() const;

  struct WarpStep {
    MotionVector shift;
    Warp warp;
  };
  /// The change to a warp. `stiffness` is the squared error, at 8 bits, that a pixel's stretch across the block must
  /// save.
  WarpStep warp_step(double stiffness) const;

 private:
  Size size_;
  int depth_scale_;
  std::array<GradientMoments, kSuperblockArea / (kGradientTile * kGradientTile)> tiles_;
};

}  // namespace zoe
