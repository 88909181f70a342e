#include "common/predict/inter_predictor.h"

#include <cstdlib>

#include "common/block_ops.h"
#include "common/predict/block_copy.h"
#include "common/predict/vector_refinement.h"
#include "common/predict/wedge_shapes.h"

namespace zoe {
namespace {

/// A quarter pixel across 16.
constexpr int kGentleWarp = (kPixel / 4 << Warp::kBits) / 16;
constexpr int kSmallestRefinedArea = 128;
/// References that agree better than this for each sample leave no flow worth the time.
constexpr int kLeastFlowMismatch = 2;

Size refinement_unit(const BlockRect& rect) {
  return {std::min(rect.width, flow::kMaxSize), std::min(rect.height, flow::kMaxSize)};
}

Motion shifted(Motion motion, MotionVector shift) {
  motion.vectors = {motion.vectors[0] - shift, motion.vectors[1] + shift};
  return motion;
}

/// A warp is applied in tiles of one vector each. A gentle one can do with larger tiles, which cost less.
Size warp_tile(const Warps& warps) {
  const auto side = [](int steepest) { return steepest <= kGentleWarp ? 2 * kMinBlockSize : kMinBlockSize; };
  const auto& [a, b] = warps;
  return {side(std::max({std::abs(a.xx), std::abs(a.yx), std::abs(b.xx), std::abs(b.yx)})),
          side(std::max({std::abs(a.xy), std::abs(a.yy), std::abs(b.xy), std::abs(b.yy)}))};
}

}  // namespace

template <class Pixel>
InterPredictor<Pixel>::InterPredictor(const Kernels<Pixel>& kernels, const Frame& frame, Sight sight)
    : kernels_(kernels), frame_(frame), sight_(sight) {
  for (int reference = 0; reference < frame.reference_count(); ++reference) {
    for (int plane = 0; plane < frame.geometry().planes(); ++plane) {
      planes_[reference][plane] = {kernels, picture(reference), plane, frame.uses(Tool::kLongFilters)};
    }
  }
}

template <class Pixel>
bool InterPredictor<Pixel>::refines(const Block& block) const {
  const Motion& motion = block.motion;
  return motion.is_bi() && motion.weight == kEqualWeight && !block.warped && !block.wedge.present &&
         block.rect().area() >= kSmallestRefinedArea && !frame_.header().screen_content &&
         frame_.distance(motion.references[0]) == -frame_.distance(motion.references[1]) &&
         (frame_.uses(Tool::kOpticalFlow) || frame_.uses(Tool::kVectorRefinement));
}

template <class Pixel>
Refinement InterPredictor<Pixel>::predict_luma(const Block& block, PlaneView<Pixel> prediction) const {
  if (refines(block)) return predict_refined(block, prediction);
  if (block.mode == Mode::kCopy) {
    predict_copy(frame_, block.node, block.motion.vectors[0], 0, prediction);
  } else if (block.warped) {
    predict_warped(block.rect(), {block.motion, block.warps}, 0, prediction);
  } else if (block.wedge.present) {
    predict_wedge(block, 0, prediction);
  } else {
    predict_plain(block.rect(), block.motion, 0, prediction);
  }
  return {};
}

template <class Pixel>
void InterPredictor<Pixel>::predict_chroma(const Block& block, const Refinement& refinement, int plane,
                                           PlaneView<Pixel> prediction) const {
  const Geometry& geometry = frame_.geometry();
  const BlockRect rect = plane_rect(block.rect(), geometry, plane);
  if (block.mode == Mode::kCopy) {
    predict_copy(frame_, block.node, block.motion.vectors[0], plane, prediction);
  } else if (block.warped) {
    predict_warped(block.rect(), {block.motion, block.warps}, plane, prediction);
  } else if (block.wedge.present) {
    predict_wedge(block, plane, prediction);
  } else if (refinement.moved) {
    const MotionVector* shift = refinement.shifts.data();
    for_each_tile(block.rect(), refinement_unit(block.rect()), [&](const BlockRect& luma_unit) {
      const BlockRect unit = plane_rect(luma_unit, geometry, plane);
      predict_plain(unit, shifted(block.motion, *shift++), plane, prediction.at(unit.x - rect.x, unit.y - rect.y));
    });
  } else {
    predict_plain(rect, block.motion, plane, prediction);
  }
}

template <class Pixel>
void InterPredictor<Pixel>::predict_plain(const BlockRect& rect, const Motion& motion, int plane,
                                          PlaneView<Pixel> prediction) const {
  if (!motion.is_bi()) {
    planes_[motion.references[0]][plane].fetch(rect, motion.vectors[0], prediction);
    return;
  }
  alignas(64) std::array<std::array<int16_t, kSuperblockArea + 32>, 2> halves;
  for (int h = 0; h < 2; ++h)
    planes_[motion.references[h]][plane].fetch_precise(rect, motion.vectors[h], halves[h].data());
  kernels_.inter.blend(halves[0].data(), halves[1].data(), motion.weight, rect.size(), prediction);
}

template <class Pixel>
void InterPredictor<Pixel>::predict_warped(const BlockRect& luma_rect, const WarpedMotion& warped, int plane,
                                           PlaneView<Pixel> prediction) const {
  const BlockRect rect = plane_rect(luma_rect, frame_.geometry(), plane);
  for_each_tile(luma_rect, warp_tile(warped.warps), [&](const BlockRect& luma_tile) {
    const int dx = luma_tile.x - luma_rect.x + (luma_tile.width - luma_rect.width) / 2;
    const int dy = luma_tile.y - luma_rect.y + (luma_tile.height - luma_rect.height) / 2;
    Motion motion = warped.motion;
    for (int h = 0; h < motion.hypotheses(); ++h) motion.vectors[h] = warped.warps[h].at(motion.vectors[h], dx, dy);
    const BlockRect tile = plane_rect(luma_tile, frame_.geometry(), plane);
    predict_plain(tile, motion, plane, prediction.at(tile.x - rect.x, tile.y - rect.y));
  });
}

template <class Pixel>
void InterPredictor<Pixel>::predict_wedge(const Block& block, int plane, PlaneView<Pixel> prediction) const {
  const BlockRect rect = plane_rect(block.rect(), frame_.geometry(), plane);
  alignas(64) std::array<Pixel, kSuperblockArea + 32> samples;
  const PlaneView<Pixel> second{samples.data(), rect.width};
  predict_plain(rect, block.motion, plane, prediction);
  predict_plain(rect, block.wedge.motion, plane, second);
  wedge::Line line = wedge_line(block.rect().size(), block.wedge.shape);
  line.across *= 1 << frame_.geometry().shift_x(plane);
  line.down *= 1 << frame_.geometry().shift_y(plane);
  kernels_.wedge.blend(prediction, second, line, rect.size(), prediction);
}

template <class Pixel>
Refinement InterPredictor<Pixel>::predict_refined(const Block& block, PlaneView<Pixel> prediction) const {
  const ReferencePlane<Pixel>& first = luma(block.motion.references[0]);
  const ReferencePlane<Pixel>& second = luma(block.motion.references[1]);
  const bool may_move = frame_.uses(Tool::kVectorRefinement) && block.mode == Mode::kMerge;
  Refinement refinement;
  MotionVector* shift = refinement.shifts.data();
  for_each_tile(block.rect(), refinement_unit(block.rect()), [&](const BlockRect& unit) {
    Motion motion = block.motion;
    bool follows_flow = frame_.uses(Tool::kOpticalFlow);
    if (may_move) {
      const BilateralMatch match = match_references(kernels_, first, second, unit, motion);
      motion = shifted(motion, match.shift);
      *shift++ = match.shift;
      refinement.moved |= match.shift != MotionVector{};
      follows_flow &= match.mismatch >= kLeastFlowMismatch * unit.area() << kExtraBits<Pixel>;
    }
    alignas(64) std::array<std::array<int16_t, flow::kMaxSize * flow::kMaxSize + 32>, 2> halves;
    first.fetch_precise(unit, motion.vectors[0], halves[0].data());
    second.fetch_precise(unit, motion.vectors[1], halves[1].data());
    const PlaneView<Pixel> output = prediction.at(unit.x - block.rect().x, unit.y - block.rect().y);
    if (follows_flow) {
      kernels_.inter.blend_along_flow(halves[0].data(), halves[1].data(), unit.size(), output);
    } else {
      kernels_.inter.blend(halves[0].data(), halves[1].data(), kEqualWeight, unit.size(), output);
    }
  });
  return refinement;
}

template class InterPredictor<uint8_t>;
template class InterPredictor<uint16_t>;

}  // namespace zoe
