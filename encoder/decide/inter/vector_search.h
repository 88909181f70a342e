#pragma once

#include <optional>

#include "common/predict/motion_candidates.h"
#include "common/predict/warp_candidates.h"
#include "encoder/decide/search_context.h"

namespace zoe {

/// The vectors that the block around this one found, for each reference.
using VectorHints = std::array<std::optional<MotionVector>, kMaxReferences>;

/// About what a component of a difference between vectors costs.
inline float golomb_bits(int value) {
  return value == 0 ? 0.5F : 2.5F + 1.7F * static_cast<float>(log2_of(std::abs(value)));
}

/// Where to ask the motion field about a block: in each quadrant, if it spans several of the field's blocks.
StaticVector<Point, 4> probe_points(const BlockRect& rect);

struct MotionEstimate {
  Motion motion;
  float estimate = kNoCost;  ///< SATD, plus a rough count of bits.
};

/// Finds vectors of a block's own, starting from the lookahead's field and the neighbours.
template <class Pixel>
class VectorSearch {
 public:
  /// Each vector that is tried adds the block's area to `searched_area`.
  VectorSearch(const SearchContext<Pixel>& context, const Target& target, int64_t& searched_area);

  MotionEstimate search_single(int reference, std::optional<MotionVector> hint);
  /// Adjusts the vectors of a pair for each other.
  MotionEstimate search_pair(const Motion& start);
  /// Fits a warp to each hypothesis.
  Block search_warp(const Motion& start, const WarpList& candidates);

  /// Whether each vector is less than a pixel from one that the lookahead found for the block.
  bool agrees_with_field(const Motion& motion) const;

  /// The block that sends this motion most cheaply.
  Block block_for(const Motion& motion);

 private:
  const VectorPredictors& predictors(int reference);
  float vector_bits(MotionVector vector, MotionVector predictor) const;
  float vector_bits(int reference, MotionVector vector);
  MotionVector legal(int reference, MotionVector vector) const;
  MotionVector field_vector(int reference, Point point) const;
  MotionVector search_whole_pixels(int reference, std::optional<MotionVector> hint);
  float error_estimate();
  void count_points(int points) { searched_area_ += int64_t{points} * target_.rect().area(); }
  WarpPredictor fit_warp(int reference, WarpPredictor model);

  const SearchContext<Pixel>& context_;
  const Target& target_;
  int64_t& searched_area_;
  PlaneView<const Pixel> original_;
  int shift_;
  std::array<std::optional<VectorPredictors>, kMaxReferences> predictors_;
  BlockBuffer<Pixel> buffer_;
  PlaneView<Pixel> prediction_;
};

}  // namespace zoe
