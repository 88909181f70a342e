#include "encoder/decide/inter/inter_search.h"

#include "common/block_ops.h"
#include "common/predict/motion_derivation.h"
#include "common/predict/wedge_shapes.h"
#include "common/syntax/block_syntax.h"
#include "encoder/decide/inter/repeat_search.h"
#include "encoder/decide/ranking.h"
#include "encoder/decide/texture_cost.h"
#include "encoder/search/gradient_fit.h"

namespace zoe {
namespace {

/// A prediction whose estimate is this many times the best is not looked at further.
constexpr float kInterMargin = 1.15F;

/// In low delay a P frame lists more references than the preset searches, so as to reach the last of them.
template <class Pixel>
bool is_worth_searching(const SearchContext<Pixel>& context, int reference) {
  return context.frame.header().type != FrameType::kP || reference < context.effort.past_references - 1 ||
         reference == context.frame.reference_count() - 1;
}

enum class Side : uint8_t { kPast, kFuture };

/// The two single hypotheses that go on to be tried as a pair.
class Leaders {
 public:
  void keep_best_two(MotionEstimate found) {
    if (found.estimate < first_.estimate) std::swap(found, first_);
    keep_better(found, second_);
  }
  void keep_best_on(Side side, const MotionEstimate& found) {
    keep_better(found, side == Side::kPast ? first_ : second_);
  }

  const MotionEstimate& best() const { return second_.estimate < first_.estimate ? second_ : first_; }
  bool are_two() const { return first_.motion.exists() && second_.motion.exists(); }

  /// In the order of their references, which is how the syntax spells a pair.
  Motion paired() const {
    const auto [near, far] = std::minmax(first_.motion, second_.motion, [](const Motion& a, const Motion& b) {
      return a.references[0] < b.references[0];
    });
    return Motion::pair(near.references[0], near.vectors[0], far.references[0], far.vectors[0]);
  }

 private:
  static void keep_better(const MotionEstimate& found, MotionEstimate& leader) {
    if (found.estimate < leader.estimate) leader = found;
  }

  MotionEstimate first_;
  MotionEstimate second_;
};

}  // namespace

template <class Pixel>
InterSearch<Pixel>::InterSearch(const SearchContext<Pixel>& context, const Target& target,
                                InterWorkspace<Pixel>& workspace, ResidualWorkspace& residuals,
                                TrialPair<Pixel>& trials)
    : context_(context),
      target_(target),
      workspace_(workspace),
      residuals_(residuals),
      trials_(trials),
      spare_(workspace.candidates.data()) {}

template <class Pixel>
void InterSearch<Pixel>::rank(const Block& block) {
  if (!context_.bounds.allow(block)) return;
  rank(block, [&](PlaneView<Pixel> prediction) { return context_.inter.predict_luma(block, prediction); });
}

template <class Pixel>
template <class Predict>
void InterSearch<Pixel>::rank(const Block& block, Predict predict) {
  const BlockRect& rect = target_.rect();
  InterCandidate<Pixel>& candidate = *spare_;
  candidate.block = block;
  candidate.block.has_residual = false;
  candidate.is_costed = false;
  const float bits = context_.bits([&](auto& coder) { code_motion(coder, context_.frame, candidate.block); });
  const int limit = context_.effort.inter_finalists;
  if (shortlist_.size() == limit && bits >= shortlist_[limit - 1].estimate) return;

  const PlaneView<Pixel> prediction = candidate.luma.view(rect.width);
  candidate.refinement = predict(prediction);
  if (block.mode == Mode::kMerge) workspace_.searched_area += rect.area();  // The others have been counted.
  const float estimate =
      bits + static_cast<float>(context_.kernels.distortion.satd(context_.original(0, rect), prediction, rect.size())) *
                 target_.satd_weight;

  if (shortlist_.size() < limit) {
    spare_ = &workspace_.candidates[shortlist_.size() + 1];
  } else if (estimate < shortlist_[limit - 1].estimate) {
    spare_ = shortlist_[limit - 1].candidate;
  }
  insert_ranked(shortlist_, limit, Ranked{&candidate, estimate});
}

template <class Pixel>
void InterSearch<Pixel>::rank_merged() {
  const Frame& frame = context_.frame;
  if (!frame.uses(Tool::kMerge)) return;
  const bool has_list = frame.uses(Tool::kMergeList);
  const int count = has_list ? context_.effort.merge_candidates : 1;
  merges_ = merge_candidates(frame, target_.node, count);
  Block block{.node = target_.node, .mode = Mode::kMerge};
  for (int index = 0; index < count; ++index) {
    if (merges_.index_of(merges_[index]) < index) continue;
    if (context_.configuration.settings.me_only && !vector_search().agrees_with_field(merges_[index])) continue;
    block.merge_index = static_cast<uint8_t>(index);
    block.motion = merges_[index];
    rank(block);
  }
  if (has_list && allows_warp(frame, target_.rect())) {
    warps_ = warp_candidates(frame, target_.node, std::max(context_.effort.merge_candidates / 2, kVectorPredictors));
    block.warped = true;
    for (int index = 0; index < warps_.size(); ++index) {
      if (warps_[index].warps == Warps{}) continue;
      block.merge_index = static_cast<uint8_t>(index);
      block.motion = warps_[index].motion;
      block.warps = warps_[index].warps;
      rank(block);
    }
  }
}

template <class Pixel>
void InterSearch<Pixel>::search_vectors(VectorHints& hints) {
  const Frame& frame = context_.frame;
  VectorSearch<Pixel> search = vector_search();
  if (frame.uses(Tool::kNudge)) rank_nudges();
  Leaders leaders;
  for (int reference = 0; reference < frame.reference_count(); ++reference) {
    if (!is_worth_searching(context_, reference)) continue;
    MotionEstimate found = search.search_single(reference, hints[reference]);
    hints[reference] = found.motion.vectors[0];
    const int index_bits = reference / 2;
    found.estimate += static_cast<float>(index_bits);
    if (frame.header().type == FrameType::kP) {
      leaders.keep_best_two(found);
    } else {
      leaders.keep_best_on(frame.distance(reference) > 0 ? Side::kFuture : Side::kPast, found);
    }
  }
  const MotionEstimate& single = leaders.best();
  if (frame.allows_bi() && leaders.are_two()) {
    rank_with_pair(search, single, leaders.paired());
  } else {
    rank_if_close(search, single);
  }
  cost_finalists(kMaxInterFinalists);
}

template <class Pixel>
MotionVector InterSearch<Pixel>::shift_towards_source(PlaneView<const Pixel> prediction) const {
  return GradientFit(context_.kernels, context_.original(0, target_.rect()), prediction, target_.rect().size()).shift();
}

template <class Pixel>
void InterSearch<Pixel>::rank_nudges() {
  // Ranking reuses the shortlist's candidates, so all are measured first.
  StaticVector<std::pair<Block, MotionVector>, kMaxInterFinalists> starts;
  for (int i = 0; i < std::min(shortlist_.size(), context_.effort.nudged_finalists); ++i) {
    const InterCandidate<Pixel>& merged = *shortlist_[i].candidate;
    starts.push_back({merged.block, shift_towards_source(merged.luma.view(target_.rect().width))});
  }
  for (const auto& [merged, shift] : starts) follow_nudges(merged, shift);
}

template <class Pixel>
void InterSearch<Pixel>::follow_nudges(const Block& merged, MotionVector shift) {
  constexpr int kUnitBits = log2_of(kNudgeUnit);
  Block block = merged;
  for (int steps_left = context_.effort.gradient_steps; steps_left > 0; --steps_left) {
    const auto nudge =
        MotionVector::saturated(round_symmetric(shift.x, kUnitBits), round_symmetric(shift.y, kUnitBits));
    if (nudge == block.nudge || nudge == MotionVector{}) return;
    block.nudge = nudge;
    block.motion = merged.motion.moved(nudge * kNudgeUnit);
    if (!context_.bounds.allow(block)) return;
    rank(block, [&](PlaneView<Pixel> prediction) {
      const Refinement refinement = context_.inter.predict_luma(block, prediction);
      if (steps_left > 1) shift = nudge * kNudgeUnit + shift_towards_source(prediction);
      return refinement;
    });
  }
}

template <class Pixel>
void InterSearch<Pixel>::rank_if_close(VectorSearch<Pixel>& search, const MotionEstimate& found) {
  // With one finalist there is no second place to hope for.
  const float margin = context_.effort.inter_finalists > 1 ? kInterMargin : 1;
  if (shortlist_.empty() || found.estimate < best_estimate() * margin) rank(search.block_for(found.motion));
}

template <class Pixel>
void InterSearch<Pixel>::rank_with_pair(VectorSearch<Pixel>& search, const MotionEstimate& single, const Motion& pair) {
  if (context_.effort.subpel_rounds > 0 || context_.frame.uses(Tool::kBiWeights)) {
    rank_if_close(search, single);
    rank_if_close(search, search.search_pair(pair));
  } else {
    // With nothing to adjust, an estimate would only predict the pair twice. It usually wins, so it goes first.
    rank(search.block_for(pair));
    rank_if_close(search, single);
  }
}

template <class Pixel>
void InterSearch<Pixel>::search_repeats() {
  const Repeats repeats = zoe::search_repeats(context_, target_);
  for (const Block& copy : repeats.copies) rank(copy);
  if (repeats.motion.exists()) rank(vector_search().block_for(repeats.motion));
  cost_finalists(kMaxInterFinalists);
}

template <class Pixel>
bool InterSearch<Pixel>::can_search_wedges() const {
  return context_.frame.uses(Tool::kWedge);
}

template <class Pixel>
void InterSearch<Pixel>::search_wedges() {
  const Size size = target_.rect().size();
  MergePredictions<Pixel>& sides = workspace_.merge_predictions;
  for (const RankedWedge& wedge : propose_wedges(context_, target_, merges_, sides)) {
    const Block block{.node = target_.node,
                      .mode = Mode::kMerge,
                      .merge_index = wedge.first,
                      .wedge = {true, wedge.shape, wedge.second, merges_[wedge.second]},
                      .motion = merges_[wedge.first]};
    rank(block, [&](PlaneView<Pixel> prediction) {
      context_.kernels.wedge.blend(sides[wedge.first].view(size.width), sides[wedge.second].view(size.width),
                                   wedge_line(size, wedge.shape), size, prediction);
      return Refinement{};
    });
  }
  cost_finalists(kMaxInterFinalists);
}

template <class Pixel>
bool InterSearch<Pixel>::can_search_warp() const {
  return trials_.best->block.is_inter() && allows_warp(context_.frame, target_.rect());
}

template <class Pixel>
void InterSearch<Pixel>::search_warp() {
  if (warps_.empty()) warps_ = warp_candidates(context_.frame, target_.node);
  const Block warped = vector_search().search_warp(trials_.best->block.motion, warps_);
  if (warped.warps == Warps{}) return;
  rank(warped);
  cost_finalists(1);
}

template <class Pixel>
void InterSearch<Pixel>::cost_finalists(int count) {
  for (int i = 0; i < std::min(count, shortlist_.size()); ++i) {
    if (shortlist_[i].estimate > shortlist_[0].estimate * kInterMargin) break;
    if (!shortlist_[i].candidate->is_costed) cost(*shortlist_[i].candidate);
  }
}

template <class Pixel>
float InterSearch<Pixel>::syntax_bits(Block& block) const {
  return context_.bits([&](auto& coder) { code_prediction(coder, context_.frame, block); });
}

template <class Pixel>
void InterSearch<Pixel>::cost(InterCandidate<Pixel>& candidate) {
  const BlockRect& rect = target_.rect();
  candidate.is_costed = true;
  Trial<Pixel>& trial = *trials_.spare;
  Block& block = trial.block = candidate.block;
  block.qp = static_cast<uint8_t>(target_.qp);
  const PlaneView<Pixel> luma = candidate.luma.view(rect.width);

  float uncoded_cost = syntax_bits(block);
  block.has_residual = true;
  block.luma_split = usual_luma_split(context_.frame, rect);
  const LumaCosts luma_costs = code_luma(block, luma, trial.luma, kNoCost);
  // Levels bring back about as much of the texture as of the rest.
  const float texture = texture_cost<Pixel>(context_, target_, luma);
  const float error_left = texture > 0 ? std::min(luma_costs.coded / (luma_costs.uncoded + 1), 1.0F) : 0;
  uncoded_cost += luma_costs.uncoded + texture;
  float coded_cost = syntax_bits(block) + luma_costs.coded + texture * error_left;
  for (int plane = 1; plane < context_.planes(); ++plane) {
    if (std::min(uncoded_cost, coded_cost) >= trials_.best->cost) return;
    const PlaneView<Pixel> prediction = trial.planes[plane].view(context_.rect_in(plane, rect).width);
    context_.inter.predict_chroma(block, candidate.refinement, plane, prediction);
    CodedResidual& residual = trial.chroma[plane - 1];
    ResidualSearch<Pixel> search(context_, target_, residuals_, rect, plane, false, prediction,
                                 chroma_coded_context(block, plane - 1));
    search.code(residual);
    block.chroma[plane - 1].coded = !residual.levels.empty();
    uncoded_cost += search.error_cost();
    coded_cost += residual.cost;
  }
  block.has_residual = block.has_levels() && coded_cost < uncoded_cost;
  trial.cost = block.has_residual ? coded_cost : uncoded_cost;
  if (trial.cost >= trials_.best->cost) return;
  if (!block.has_residual) {
    block.luma_split = Split::kNone;
    trial.luma[0].levels.clear();
    for (CodedResidual& residual : trial.chroma) residual.levels.clear();
  }
  trial.mark_residuals(context_.planes());
  copy_block(luma, trial.planes[0].view(rect.width), rect.size());
  std::swap(trials_.best, trials_.spare);
}

template <class Pixel>
bool InterSearch<Pixel>::can_refine_residual() const {
  return context_.effort.transform_effort > 0 && trials_.best->block.has_luma_levels();
}

template <class Pixel>
void InterSearch<Pixel>::refine_residual() {
  Trial<Pixel>& trial = *trials_.best;
  const BlockRect& rect = target_.rect();
  const Parts parts = parts_of(target_.node, trial.block.luma_split);
  for (int part = 0; part < parts.size(); ++part) {
    const BlockRect& area = parts[part].rect;
    trial.cost -= trial.luma[part].cost;
    ResidualSearch<Pixel>(context_, target_, residuals_, area, 0, false,
                          trial.planes[0].view(rect.width).at(area.x - rect.x, area.y - rect.y),
                          luma_coded_context(trial.block, part))
        .try_other_transforms(trial.luma[part]);
    trial.cost += trial.luma[part].cost;
  }
  if (context_.effort.transform_effort > 1 && allows_luma_split(context_.frame, trial.block)) {
    for (const Split split : {Split::kQuad, Split::kHorizontal, Split::kVertical}) try_luma_split(split);
  }
  trial.mark_residuals(context_.planes());
}

template <class Pixel>
auto InterSearch<Pixel>::code_luma(Block& block, PlaneView<const Pixel> prediction,
                                   std::array<CodedResidual, kMaxLumaParts>& residuals, float limit) -> LumaCosts {
  const BlockRect& rect = target_.rect();
  block.luma = {};
  LumaCosts costs{.coded = context_.bits([&](auto& coder) { code_luma_split(coder, context_.frame, block); })};
  const Parts parts = parts_of(target_.node, block.luma_split);
  for (int part = 0; part < parts.size() && costs.coded < limit; ++part) {
    const BlockRect& area = parts[part].rect;
    ResidualSearch<Pixel> search(context_, target_, residuals_, area, 0, false,
                                 prediction.at(area.x - rect.x, area.y - rect.y), luma_coded_context(block, part));
    search.code(residuals[part]);
    block.luma[part].coded = !residuals[part].levels.empty();
    costs = {costs.coded + residuals[part].cost, costs.uncoded + search.error_cost()};
  }
  return costs;
}

template <class Pixel>
void InterSearch<Pixel>::try_luma_split(Split split) {
  Trial<Pixel>& trial = *trials_.best;
  float old_cost = context_.bits([&](auto& coder) { code_luma_split(coder, context_.frame, trial.block); });
  for (int part = 0; part < trial.block.luma_parts(); ++part) old_cost += trial.luma[part].cost;
  Block block = trial.block;
  block.luma_split = split;
  const float cost = code_luma(block, trial.planes[0].view(target_.rect().width), workspace_.parts, old_cost).coded;
  if (cost >= old_cost || !block.has_levels()) return;
  trial.block = block;
  trial.cost += cost - old_cost;
  std::swap(trial.luma, workspace_.parts);
}

template class InterSearch<uint8_t>;
template class InterSearch<uint16_t>;

}  // namespace zoe
