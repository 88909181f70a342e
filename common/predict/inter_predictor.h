#pragma once

#include <array>

#include "common/frame.h"
#include "common/predict/reference_plane.h"

namespace zoe {

/// What the decoder's refinement made of a block's vectors, for each of its 16x16 units. Luma finds it; chroma follows.
struct Refinement {
  bool moved = false;
  std::array<MotionVector, kSuperblockArea / (flow::kMaxSize * flow::kMaxSize)> shifts;
};

/// Motion compensation from a frame's references, and copies from the frame itself.
template <class Pixel>
class InterPredictor {
 public:
  InterPredictor(const Kernels<Pixel>& kernels, const Frame& frame, Sight sight = Sight::kAll);

  const Picture& picture(int reference) const { return frame_.reference_picture(reference, sight_); }
  const ReferencePlane<Pixel>& luma(int reference) const { return planes_[reference][0]; }

  Refinement predict_luma(const Block& block, PlaneView<Pixel> prediction) const;
  void predict_chroma(const Block& block, const Refinement& refinement, int plane, PlaneView<Pixel> prediction) const;

  /// Without warp or refinement. `rect` is in the plane's own samples.
  void predict_plain(const BlockRect& rect, const Motion& motion, int plane, PlaneView<Pixel> prediction) const;
  void predict_warped(const BlockRect& luma_rect, const WarpedMotion& warped, int plane,
                      PlaneView<Pixel> prediction) const;

 private:
  bool refines(const Block& block) const;
  void predict_wedge(const Block& block, int plane, PlaneView<Pixel> prediction) const;
  Refinement predict_refined(const Block& block, PlaneView<Pixel> prediction) const;

  const Kernels<Pixel>& kernels_;
  const Frame& frame_;
  Sight sight_;
  std::array<std::array<ReferencePlane<Pixel>, kMaxPlanes>, kMaxReferences> planes_;
};

}  // namespace zoe
