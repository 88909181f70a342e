#include "common/predict/vector_refinement.h"

#include <cstdlib>

namespace zoe {
namespace {

constexpr int kMaxRefinementSteps = 4;
/// A step must lower the mismatch by one part in this many, or it is taken for noise.
constexpr int kLeastImprovement = 16;
/// In 1/16 pixel between the references. Optical flow sees to anything smaller, and chroma is spared the work.
constexpr int kLeastChange = 6;

/// The tip of the V through three costs one pixel apart, in 1/16 pixel from the middle one.
int valley(int before, int middle, int after) {
  const int depth = std::max(before, after) - middle;
  return depth <= 0 ? 0 : std::clamp((before - after) * (kPixel / 2) / depth, -kPixel / 2, kPixel / 2);
}

}  // namespace

// Matching whole pixels needs no interpolation, and a step of one pixel between the references is only half a pixel
// for each vector.
template <class Pixel>
BilateralMatch match_references(const Kernels<Pixel>& kernels, const ReferencePlane<Pixel>& first,
                                const ReferencePlane<Pixel>& second, const BlockRect& rect, const Motion& motion) {
  const int span_x = motion.vectors[1].x - motion.vectors[0].x;
  const int span_y = motion.vectors[1].y - motion.vectors[0].y;
  const int first_x = round_shift(motion.vectors[0].x, kVectorBits);
  const int first_y = round_shift(motion.vectors[0].y, kVectorBits);
  const PlaneView<const Pixel> anchor = first.displaced(rect, first_x, first_y);
  int x = round_shift(span_x, kVectorBits);
  int y = round_shift(span_y, kVectorBits);
  const auto candidate = [&] { return second.displaced(rect, first_x + x, first_y + y); };

  int best = static_cast<int>(kernels.distortion.sad(anchor, candidate(), rect.size()));
  if (best < rect.area() << kExtraBits<Pixel>) return {{}, best};
  for (int step = 0;; ++step) {
    const auto [left, right, up, down] = kernels.distortion.sads_around(anchor, candidate(), rect.size());
    const int lowest = std::min({left, right, up, down});
    if (step == kMaxRefinementSteps || lowest >= best - best / kLeastImprovement) {
      const int change_x = x * kPixel + valley(left, best, right) - span_x;
      const int change_y = y * kPixel + valley(up, best, down) - span_y;
      const auto half = [](int change) { return std::abs(change) < kLeastChange ? 0 : change / 2; };
      return {MotionVector::saturated(half(change_x), half(change_y)), best};
    }
    if (lowest == left || lowest == right) {
      x += lowest == left ? -1 : 1;
    } else {
      y += lowest == up ? -1 : 1;
    }
    best = lowest;
  }
}

template BilateralMatch match_references(const Kernels<uint8_t>&, const ReferencePlane<uint8_t>&,
                                         const ReferencePlane<uint8_t>&, const BlockRect&, const Motion&);
template BilateralMatch match_references(const Kernels<uint16_t>&, const ReferencePlane<uint16_t>&,
                                         const ReferencePlane<uint16_t>&, const BlockRect&, const Motion&);

}  // namespace zoe
