#pragma once

#include <array>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "common/block_ops.h"
#include "common/dsp/kernels.h"
#include "encoder/lookahead/importance.h"

/// A reference frame is seen again in every frame that is predicted from it, so the picture that serves them all best
/// is not its own. A frame's wishes are the changes that would lower its error and that of all its heirs: the gradient
/// of that sum, over the frame's importance. They flow back along the motion, from the leaves of a pyramid to its top,
/// as in the update step of a lifted wavelet (MCTF).
namespace zoe {

/// Wishes are held as pictures, in which mid-grey asks for no change and a level stands for this much of one.
inline constexpr float kWishUnit = 0.5F;

/// A part of a frame, of at most 16x16, that is predicted from a reference.
struct Loan {
  BlockRect rect;
  MotionVector vector;
  std::array<float, 2>
      weights{};  ///< For luma and chroma: its importance, times the reference's share in the prediction.
};

/// The loans that one band of a frame has from one reference.
class LoanList {
 public:
  void add(const Loan& loan);

  /// A superset of those that come from these lines of the reference.
  std::span<const Loan> near(int top, int bottom) const {
    return top < bottom_ && bottom > top_ ? std::span(loans_) : std::span<const Loan>{};
  }

 private:
  std::vector<Loan> loans_;
  int top_ = std::numeric_limits<int>::max();
  int bottom_ = std::numeric_limits<int>::min();
};

/// What a frame asks of its nearest references.
struct Claims {
  std::shared_ptr<Picture> wishes;
  std::array<std::vector<LoanList>, FrameAnalysis::kMaxSearched> loans;  ///< By reference and by band.
};

/// A frame that is predicted from another.
struct Heir {
  std::shared_ptr<const Claims> claims;
  int reference = 0;  ///< Which of its references the other is.
};

/// What a frame's own wishes follow from.
struct Outcome {
  const Picture& ideal;   ///< What it should look like.
  const Picture& likely;  ///< What it is expected to look like.
  const ImportanceMap& importance;
};

/// Adds up, for one band, the wishes of a frame and of its heirs.
void gather_wishes(CpuLevel cpu, const Outcome& outcome, std::span<const Heir> heirs, int band, Picture& wishes);

/// A weighted sum of blocks of at most 32x32, each taken as its difference from mid-grey.
template <class Pixel>
class BlockMix {
 public:
  BlockMix(const Kernels<Pixel>& kernels, Size size) : kernels_(kernels.analysis), size_(size) {
    std::fill_n(sums_.begin(), size.area(), 0);
  }

  void add(PlaneView<const Pixel> block, float weight) {
    kernels_.add_weighted(block, size_, to_mix_weight(weight), {sums_.data(), size_.width});
  }
  void add_difference(PlaneView<const Pixel> block, PlaneView<const Pixel> less, float weight) {
    add(block, weight);
    add(less, -weight);
  }
  void write(PlaneView<Pixel> output) const { kernels_.settle({sums_.data(), size_.width}, size_, output); }

 private:
  const AnalysisKernels<Pixel>& kernels_;
  Size size_;
  alignas(64) std::array<int16_t, 32 * 32> sums_;
};

/// Calls visit(rect) with each square of luma in a band.
template <class Visitor>
void for_each_square(const Geometry& geometry, int band, int side, Visitor visit) {
  const int top = band * kBandHeight;
  for_each_tile({0, top, geometry.width, std::min(kBandHeight, geometry.height - top)}, {side, side}, visit);
}

}  // namespace zoe
