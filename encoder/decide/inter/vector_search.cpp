#include "encoder/decide/inter/vector_search.h"

#include "common/predict/motion_derivation.h"
#include "encoder/search/block_matcher.h"
#include "encoder/search/gradient_fit.h"

namespace zoe {
namespace {

/// Rough prices in bits: of a pixel away from the predictor, of unequal weights, and of a warp.
constexpr float kBitsPerPixel = 0.7F;
constexpr float kUnequalWeightBits = 3;
constexpr float kWarpBits = 4;
/// The field has done the long search already.
constexpr int kMaxWholeSteps = 6;
constexpr int kWarpSteps = 3;

int divide_to_nearest(int value, int divisor) { return (value + (value < 0 ? -divisor : divisor) * 2 / 5) / divisor; }

}  // namespace

StaticVector<Point, 4> probe_points(const BlockRect& rect) {
  const int left = rect.x + rect.width / 4;
  const int top = rect.y + rect.height / 4;
  if (rect.area() <= kSearchBlock.area()) return {{left, top}};
  const int right = left + rect.width / 2;
  const int bottom = top + rect.height / 2;
  return {{left, top}, {right, top}, {left, bottom}, {right, bottom}};
}

template <class Pixel>
VectorSearch<Pixel>::VectorSearch(const SearchContext<Pixel>& context, const Target& target, int64_t& searched_area)
    : context_(context),
      target_(target),
      searched_area_(searched_area),
      original_(context.original(0, target.rect())),
      shift_(context.frame.sequence().vector_shift),
      prediction_(buffer_.view(target.rect().width)) {}

template <class Pixel>
const VectorPredictors& VectorSearch<Pixel>::predictors(int reference) {
  std::optional<VectorPredictors>& known = predictors_[reference];
  if (known) return *known;
  known = vector_predictors(context_.frame, target_.node, reference);
  if (!context_.frame.uses(Tool::kMergeList)) (*known)[1] = (*known)[0];
  return *known;
}

template <class Pixel>
float VectorSearch<Pixel>::vector_bits(MotionVector vector, MotionVector predictor) const {
  return golomb_bits((vector.x - predictor.x) >> shift_) + golomb_bits((vector.y - predictor.y) >> shift_);
}

template <class Pixel>
float VectorSearch<Pixel>::vector_bits(int reference, MotionVector vector) {
  const VectorPredictors& list = predictors(reference);
  return std::min(vector_bits(vector, list[0]), vector_bits(vector, list[1]));
}

template <class Pixel>
MotionVector VectorSearch<Pixel>::legal(int reference, MotionVector vector) const {
  const int limit = context_.bounds.range() * kPixel;
  const int down = context_.bounds.furthest_down(target_.rect(), reference) * kPixel;
  return MotionVector::saturated(std::clamp<int>(vector.x, -limit, limit), std::clamp<int>(vector.y, -limit, down))
      .rounded(shift_);
}

template <class Pixel>
MotionVector VectorSearch<Pixel>::field_vector(int reference, Point point) const {
  const Frame& frame = context_.frame;
  const int searched = frame.distance(reference) > 0 ? context_.analysis.searched() - 1 : 0;
  return TimeScale(frame.distance(reference), frame.distance(searched))(
      context_.analysis.field(searched).nearest(point.x / kSearchBlockSize, point.y / kSearchBlockSize));
}

template <class Pixel>
bool VectorSearch<Pixel>::agrees_with_field(const Motion& motion) const {
  for (int h = 0; h < motion.hypotheses(); ++h) {
    const auto is_near = [&](Point point) {
      const MotionVector difference = motion.vectors[h] - field_vector(motion.references[h], point);
      return std::abs(difference.x) < kPixel && std::abs(difference.y) < kPixel;
    };
    if (std::ranges::none_of(probe_points(target_.rect()), is_near)) return false;
  }
  return true;
}

template <class Pixel>
float VectorSearch<Pixel>::error_estimate() {
  count_points(1);
  return static_cast<float>(context_.kernels.distortion.satd(original_, prediction_, target_.rect().size())) *
         target_.satd_weight;
}

// If the search ends where one of its starts lies, that start's fraction is kept.
template <class Pixel>
MotionVector VectorSearch<Pixel>::search_whole_pixels(int reference, std::optional<MotionVector> hint) {
  const BlockRect& rect = target_.rect();
  StaticVector<MotionVector, 8> starts{predictors(reference)[0]};
  if (hint) starts.push_back(*hint);
  starts.push_back(predictors(reference)[1]);
  for (const Point point : probe_points(rect)) starts.push_back(field_vector(reference, point));
  const int penalty = static_cast<int>(kBitsPerPixel / target_.satd_weight);
  BlockMatcher<Pixel> matcher(context_.kernels, context_.source, context_.inter.picture(reference), rect,
                              context_.bounds.range(), Displacement::nearest(starts[0]), penalty);
  matcher.limit_downwards(context_.bounds.furthest_down(rect, reference));
  StaticVector<Displacement, 8> tried;
  for (const MotionVector start : starts) {
    if (tried.add_unique(Displacement::nearest(start))) matcher.consider(Displacement::nearest(start));
  }
  matcher.descend(kCross, kMaxWholeSteps);
  count_points(matcher.points());
  for (const MotionVector start : starts) {
    if (Displacement::nearest(start) == matcher.best()) return start;
  }
  return matcher.best().vector();
}

template <class Pixel>
MotionEstimate VectorSearch<Pixel>::search_single(int reference, std::optional<MotionVector> hint) {
  const BlockRect& rect = target_.rect();
  MotionVector best;
  float best_estimate = kNoCost;
  StaticVector<MotionVector, 24> tried;
  const auto consider = [&](MotionVector vector) {
    vector = legal(reference, vector);
    if (!tried.add_unique(vector)) return false;
    context_.inter.luma(reference).fetch(rect, vector, prediction_);
    const float estimate = error_estimate() + vector_bits(reference, vector);
    if (estimate >= best_estimate) return false;
    best = vector;
    best_estimate = estimate;
    return true;
  };

  if (context_.configuration.settings.me_only) {
    for (const Point point : probe_points(rect)) consider(field_vector(reference, point));
    return {Motion::single(reference, best), best_estimate};
  }
  bool improved = consider(search_whole_pixels(reference, hint));
  for (int step = 0; improved && step < context_.effort.gradient_steps; ++step) {
    improved = consider(
        best + GradientFit(context_.kernels, original_, PlaneView<const Pixel>(prediction_), rect.size()).shift());
  }
  for (const MotionVector predictor : predictors(reference)) {
    if (std::abs(predictor.x - best.x) + std::abs(predictor.y - best.y) <= kPixel) consider(predictor);
  }
  for (int round = 0; round < context_.effort.subpel_rounds; ++round) {
    const MotionVector centre = best;
    for (const Displacement step : kCross) consider(best + MotionVector::saturated(step.x, step.y) * (1 << shift_));
    if (best == centre) break;
  }
  return {Motion::single(reference, best), best_estimate};
}

template <class Pixel>
MotionEstimate VectorSearch<Pixel>::search_pair(const Motion& start) {
  const BlockRect& rect = target_.rect();
  alignas(64) std::array<std::array<int16_t, kSuperblockArea + 32>, 3> storage;
  std::array<int16_t*, 2> halves{storage[0].data(), storage[1].data()};
  int16_t* spare = storage[2].data();
  MotionEstimate best{start};
  std::array<float, 2> bits{};
  for (int h = 0; h < 2; ++h) {
    best.motion.vectors[h] = legal(start.references[h], start.vectors[h]);
    context_.inter.luma(start.references[h]).fetch_precise(rect, best.motion.vectors[h], halves[h]);
    bits[h] = vector_bits(start.references[h], best.motion.vectors[h]);
  }
  const auto blended_estimate = [&](const int16_t* first, const int16_t* second, int weight) {
    context_.kernels.inter.blend(first, second, weight, rect.size(), prediction_);
    return error_estimate() + (weight == kEqualWeight ? 0 : kUnequalWeightBits);
  };
  best.estimate = blended_estimate(halves[0], halves[1], kEqualWeight) + bits[0] + bits[1];
  if (context_.configuration.settings.me_only) return best;

  const auto consider = [&](int h, MotionVector vector) {
    vector = legal(start.references[h], vector);
    if (vector == best.motion.vectors[h]) return false;
    context_.inter.luma(start.references[h]).fetch_precise(rect, vector, spare);
    const float new_bits = vector_bits(start.references[h], vector);
    const float estimate =
        blended_estimate(h == 0 ? spare : halves[0], h == 1 ? spare : halves[1], kEqualWeight) + new_bits + bits[1 - h];
    if (estimate >= best.estimate) return false;
    best.estimate = estimate;
    best.motion.vectors[h] = vector;
    bits[h] = new_bits;
    std::swap(spare, halves[h]);
    return true;
  };
  for (int h = 0; h < 2; ++h) {
    const VectorPredictors& list = predictors(start.references[h]);
    const MotionVector vector = best.motion.vectors[h];
    consider(h, vector_bits(vector, list[0]) <= vector_bits(vector, list[1]) ? list[0] : list[1]);
  }
  for (int round = 0; round < context_.effort.subpel_rounds; ++round) {
    const Motion before = best.motion;
    for (int h = 0; h < 2; ++h) {
      for (const MotionVector axis : {MotionVector{1, 0}, MotionVector{0, 1}}) {
        const MotionVector step = axis * (1 << shift_);
        if (!consider(h, best.motion.vectors[h] + step)) consider(h, best.motion.vectors[h] - step);
      }
    }
    if (best.motion == before) break;
  }

  // The weights come in pairs that lean each way; the second pair is tried only in the way that helped.
  for (size_t i = 1; context_.frame.uses(Tool::kBiWeights) && i < kBiWeights.size(); ++i) {
    if (i > 2 && best.motion.weight != kBiWeights[i - 2]) continue;
    const float estimate = blended_estimate(halves[0], halves[1], kBiWeights[i]) + bits[0] + bits[1];
    if (estimate >= best.estimate) continue;
    best.estimate = estimate;
    best.motion.weight = kBiWeights[i];
  }
  return best;
}

template <class Pixel>
Block VectorSearch<Pixel>::block_for(const Motion& motion) {
  Block block{.node = target_.node, .mode = Mode::kInter, .motion = motion};
  for (int h = 0; h < motion.hypotheses(); ++h) {
    const VectorPredictors& list = predictors(motion.references[h]);
    const MotionVector vector = motion.vectors[h];
    const uint8_t index = vector_bits(vector, list[0]) <= vector_bits(vector, list[1]) ? 0 : 1;
    block.vector_syntax[h] = {
        index, MotionVector::saturated((vector.x - list[index].x) >> shift_, (vector.y - list[index].y) >> shift_), {}};
  }
  return block;
}

template <class Pixel>
WarpPredictor VectorSearch<Pixel>::fit_warp(int reference, WarpPredictor model) {
  const BlockRect& rect = target_.rect();
  for (int iteration = 0; iteration < kWarpSteps; ++iteration) {
    const Block block{.node = target_.node,
                      .mode = Mode::kInter,
                      .warped = true,
                      .motion = Motion::single(reference, model.vector),
                      .warps = {model.warp}};
    if (!context_.bounds.allow(block)) break;
    context_.inter.predict_luma(block, prediction_);
    count_points(1);
    const GradientFit fit(context_.kernels, original_, PlaneView<const Pixel>(prediction_), rect.size());
    const auto [shift, change] = fit.warp_step(kWarpBits / target_.error_weights[0]);
    model.vector = model.vector + shift;
    model.warp = {saturate_int16(model.warp.xx + change.xx), saturate_int16(model.warp.xy + change.xy),
                  saturate_int16(model.warp.yx + change.yx), saturate_int16(model.warp.yy + change.yy)};
    if (std::max({std::abs(change.xx), std::abs(change.xy), std::abs(change.yx), std::abs(change.yy)}) <
        warp_step(rect))
      break;
  }
  return model;
}

template <class Pixel>
Block VectorSearch<Pixel>::search_warp(const Motion& start, const WarpList& candidates) {
  const BlockRect& rect = target_.rect();
  const int step = warp_step(rect);
  Block block{.node = target_.node, .mode = Mode::kInter, .warped = true, .motion = start};
  for (int h = 0; h < start.hypotheses(); ++h) {
    const int reference = start.references[h];
    const WarpPredictor model =
        fit_warp(reference, {start.vectors[h], warp_towards(context_.frame, candidates[0], reference).warp});
    const MotionVector vector = block.motion.vectors[h] = legal(reference, model.vector);
    float fewest_bits = kNoCost;
    const uint8_t predictor_count = context_.frame.uses(Tool::kMergeList) ? kVectorPredictors : 1;
    for (uint8_t index = 0; index < predictor_count; ++index) {
      const WarpPredictor predictor = warp_towards(context_.frame, candidates[index], reference);
      const Warp exact{
          saturate_int16(model.warp.xx - predictor.warp.xx), saturate_int16(model.warp.xy - predictor.warp.xy),
          saturate_int16(model.warp.yx - predictor.warp.yx), saturate_int16(model.warp.yy - predictor.warp.yy)};
      const auto steps = [step](int value) { return static_cast<int16_t>(divide_to_nearest(value, step)); };
      Warp difference{steps(exact.xx), steps(exact.xy), steps(exact.yx), steps(exact.yy)};
      const bool shears = std::abs(exact.xx - exact.yy) + std::abs(exact.xy + exact.yx) > step * 5 / 2;
      if (!shears) {
        const int16_t zoom = steps((exact.xx + exact.yy) / 2);
        const int16_t turn = steps((exact.yx - exact.xy) / 2);
        difference = {zoom, static_cast<int16_t>(-turn), turn, zoom};
      }
      const float bits = vector_bits(vector, predictor.vector) + golomb_bits(difference.xx) +
                         golomb_bits(difference.yx) +
                         (shears ? golomb_bits(difference.xy) + golomb_bits(difference.yy) : 0);
      if (bits >= fewest_bits) continue;
      fewest_bits = bits;
      block.vector_syntax[h] = {
          index,
          MotionVector::saturated((vector.x - predictor.vector.x) >> shift_, (vector.y - predictor.vector.y) >> shift_),
          difference};
      block.warps[h] = add_warp_difference(predictor.warp, difference, rect);
    }
  }
  return block;
}

template class VectorSearch<uint8_t>;
template class VectorSearch<uint16_t>;

}  // namespace zoe
