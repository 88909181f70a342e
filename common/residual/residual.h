#pragma once

#include <span>

#include "common/dsp/kernels.h"
#include "common/frame.h"
#include "common/residual/quantiser_step.h"

namespace zoe {

/// The ways in which the residual of one plane of a block, or of a part of it, may be coded.
class ResidualKind {
 public:
  ResidualKind(const Frame& frame, int plane, bool intra, Size size)
      : frame_(frame), plane_(plane), intra_(intra), size_(size) {}

  const Frame& frame() const { return frame_; }
  Size size() const { return size_; }
  bool is_chroma() const { return plane_ > 0; }
  bool is_intra() const { return intra_; }
  bool is_weighted() const { return intra_ && frame_.sequence().weighting_matrix; }

  /// How many values Residual::transform may take.
  int choices() const;
  /// Not for a lossless stream, whose choices are among kSamplePredictors.
  Transform transform(int choice) const;
  QuantiserStep step(int luma_qp) const {
    return {frame_.plane_qp(luma_qp, plane_), frame_.uses(Tool::kTrellisQuantiser), {size_}};
  }

  /// If so, that is choice 1.
  bool may_skip_transform() const {
    return frame_.header().screen_content && is_small() && frame_.uses(Tool::kTransformSkip);
  }

 private:
  bool is_small() const { return std::max(size_.width, size_.height) <= kMaxFrequencies; }
  bool may_use_sines() const { return is_small() && plane_ == 0 && frame_.uses(Tool::kTransformChoice); }

  const Frame& frame_;
  int plane_;
  bool intra_;
  Size size_;
};

/// Dequantises and transforms levels, and adds the result to a block.
template <class Pixel>
void add_residual(const Kernels<Pixel>& kernels, const ResidualKind& kind, int choice, int luma_qp,
                  std::span<const Level> levels, PlaneView<Pixel> block);

}  // namespace zoe
