#include "encoder/decide/inter_search.h"

#include "common/block_copy.h"
#include "common/knob.h"
#include "common/predict/motion_derivation.h"
#include "common/syntax/block_syntax.h"
#include "encoder/decide/ranking.h"
#include "encoder/decide/residual_search.h"

namespace zoe {

template <class Pixel>
InterSearch<Pixel>::InterSearch(const SearchContext<Pixel>& context, const Target& target, InterWorkspace<Pixel>& workspace, TrialPair<Pixel>& trials)
    : context_(context), target_(target), workspace_(workspace), trials_(trials), spare_(workspace.candidates.data()) {}

template <class Pixel>
float InterSearch<Pixel>::rank(const Block& block) {
  if (!is_in_range(context_.configuration, block)) return kNoCost;
  const BlockRect& rect = target_.rect();
  InterCandidate<Pixel>& candidate = *spare_;
  candidate.block = block;
  candidate.block.has_residual = false;
  candidate.is_costed = false;
  candidate.is_exact = KNOB(rank_exact, 1) || !context_.inter.refines(block);
  const float bits = context_.bits([&](auto& coder) {
    if (block.mode == Mode::kMerge) {
      code_merge(coder, context_.frame, candidate.block);
    } else {
      code_own_motion(coder, context_.frame, candidate.block);
    }
  }) + (block.mode == Mode::kMerge ? 0 : KNOB(own_bits, 2));
  const int limit = context_.effort.inter_finalists;
  if (shortlist_.size() == limit && bits >= shortlist_[limit - 1].estimate) return kNoCost;

  const PlaneView<Pixel> prediction = candidate.luma.view(rect.width);
  if (candidate.is_exact) {
    candidate.refinement = context_.inter.predict_luma(block, prediction);
  } else {
    context_.inter.predict_plain(rect, block.motion, 0, prediction);
  }
  const float estimate = bits + static_cast<float>(context_.kernels.distortion.satd(context_.original(0, rect), prediction, rect.size())) * target_.satd_weight;

  if (shortlist_.size() < limit) {
    spare_ = &workspace_.candidates[shortlist_.size() + 1];
  } else if (estimate < shortlist_[limit - 1].estimate) {
    spare_ = shortlist_[limit - 1].candidate;
  }
  insert_ranked(shortlist_, limit, Ranked{&candidate, estimate});
  return estimate;
}

template <class Pixel>
void InterSearch<Pixel>::search_merged() {
  const Frame& frame = context_.frame;
  if (!frame.uses(Tool::kMerge)) return;
  merges_ = merge_candidates(frame, target_.node, context_.effort.merge_candidates);
  Block block{.node = target_.node, .mode = Mode::kMerge};
  for (uint8_t index = 0; index < std::min(merges_.size(), context_.effort.merge_candidates); ++index) {
    if (merges_.index_of(merges_[index]) < index) continue;
    block.merge_index = index;
    block.motion = merges_[index];
    rank(block);
  }
  if (allows_warp(frame, target_.rect())) {
    warps_ = warp_candidates(frame, target_.node, std::max(context_.effort.merge_candidates / 2, kVectorPredictors));
    block.warped = true;
    for (uint8_t index = 0; index < warps_.size(); ++index) {
      if (warps_[index].warps == Warps{}) continue;
      block.merge_index = index;
      block.motion = warps_[index].motion;
      block.warps = warps_[index].warps;
      rank(block);
    }
  }
  cost_finalists(KNOB(merge_first, 1));
}

template <class Pixel>
void InterSearch<Pixel>::search_vectors(VectorHints& hints) {
  const Frame& frame = context_.frame;
  const BlockRect& rect = target_.rect();
  VectorSearch<Pixel> search(context_, target_);
  using Estimate = typename VectorSearch<Pixel>::Estimate;
  // In a B frame, the best on each side; in a P frame, the best two.
  std::array<Estimate, 2> leaders;
  for (int reference = 0; reference < frame.reference_count(); ++reference) {
    Estimate found = search.search_single(reference, hints[reference]);
    hints[reference] = found.motion.vectors[0];
    found.estimate += static_cast<float>(reference / 2);
    if (frame.header().type == FrameType::kP && found.estimate < leaders[0].estimate) std::swap(found, leaders[0]);
    Estimate& leader = leaders[frame.header().type == FrameType::kP || frame.distance(reference) > 0 ? 1 : 0];
    if (found.estimate < leader.estimate) leader = found;
  }
  Estimate best = leaders[leaders[1].estimate < leaders[0].estimate ? 1 : 0];
  if (best.estimate < best_estimate() * KNOB(uni_margin, 1.15)) rank(search.block_for(best.motion));

  if (frame.allows_bi() && leaders[1].motion.exists() && leaders[0].motion.exists()) {
    if (leaders[0].motion.references[0] > leaders[1].motion.references[0]) std::swap(leaders[0], leaders[1]);
    const Motion& first = leaders[0].motion;
    const Motion& second = leaders[1].motion;
    const Estimate pair = search.search_pair(Motion::pair(first.references[0], first.vectors[0], second.references[0], second.vectors[0]));
    if (pair.estimate < best_estimate() * KNOB(bi_margin, 1.15)) rank(search.block_for(pair.motion));
    if (pair.estimate < best.estimate) best = pair;
  }
  if (frame.uses(Tool::kMergeOffset) && !merges_.empty()) rank_offsets(hints);
  if (allows_warp(frame, rect) && std::min(rect.width, rect.height) >= context_.effort.warp_search_size) {
    if (warps_.empty()) warps_ = warp_candidates(frame, target_.node);
    const Block warped = search.search_warp(best.motion, warps_);
    if (warped.warps != Warps{}) rank(warped);
  }
  if (shortlist_.empty()) rank(search.block_for(best.motion));
  cost_finalists(kMaxInterFinalists);
}

// Only the offsets that lead towards the block's own vectors are tried.
template <class Pixel>
void InterSearch<Pixel>::rank_offsets(const VectorHints& found) {
  const Frame& frame = context_.frame;
  for (uint8_t index = 0; index < std::min(MergeOffset::kBases, merges_.size()); ++index) {
    const Motion& base = merges_[index];
    StaticVector<int, 2> tried;
    for (int h = 0; h < base.hypotheses(); ++h) {
      MotionVector gap = found[base.references[h]].value_or(base.vectors[h]) - base.vectors[h];
      const int distance = frame.distance(base.references[h]);
      const int other = frame.distance(base.references[base.is_bi() ? 1 - h : 0]);
      if (std::abs(other) < std::abs(distance) || (h == 1 && other == -distance)) gap = TimeScale(other, distance)(gap);
      const bool vertical = std::abs(gap.y) > std::abs(gap.x);
      const int length = vertical ? gap.y : gap.x;
      const int steps = (std::abs(length) * 11 / 8) >> frame.sequence().vector_shift;
      if (steps == 0 || steps >> MergeOffset::kDistances != 0) continue;
      const MergeOffset offset{true, static_cast<uint8_t>(log2_of(steps)), static_cast<uint8_t>((vertical ? 2 : 0) + (length < 0 ? 1 : 0))};
      if (!tried.add_unique(offset.distance * MergeOffset::kDirections + offset.direction)) continue;
      rank({.node = target_.node, .mode = Mode::kMerge, .merge_index = index, .offset = offset, .motion = offset_motion(frame, base, offset)});
    }
  }
}

template <class Pixel>
void InterSearch<Pixel>::cost_finalists(int count) {
  for (int i = 0; i < std::min(count, shortlist_.size()); ++i) {
    if (shortlist_[i].estimate > shortlist_[0].estimate * KNOB(inter_margin, 1.15)) break;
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
  if (!candidate.is_exact) candidate.refinement = context_.inter.predict_luma(block, luma);

  float uncoded_cost = syntax_bits(block);
  block.has_residual = true;
  float coded_cost = syntax_bits(block) + context_.bits([&](auto& coder) { code_luma_split(coder, context_.frame, block); });
  for (int plane = 0; plane < context_.planes(); ++plane) {
    const PlaneView<Pixel> prediction = plane == 0 ? luma : trial.planes[plane].view(context_.rect_in(plane, rect).width);
    if (plane > 0) context_.inter.predict_chroma(block, candidate.refinement, plane, prediction);
    CodedResidual& residual = plane == 0 ? trial.luma[0] : trial.chroma[plane - 1];
    ResidualSearch<Pixel> search(context_, target_, rect, plane, false, prediction,
                                 plane == 0 ? luma_coded_context(block, 0) : chroma_coded_context(block, plane - 1));
    search.code(residual);
    (plane == 0 ? block.luma[0] : block.chroma[plane - 1]).coded = !residual.levels.empty();
    uncoded_cost += search.error_cost();
    coded_cost += residual.cost;
    if (std::min(uncoded_cost, coded_cost) >= trials_.best->cost) return;
  }
  block.has_residual = block.has_levels() && coded_cost < uncoded_cost;
  trial.cost = block.has_residual ? coded_cost : uncoded_cost;
  if (trial.cost >= trials_.best->cost) return;
  if (!block.has_residual) {
    trial.luma[0].levels.clear();
    for (CodedResidual& residual : trial.chroma) residual.levels.clear();
  }
  trial.mark_residuals(context_.planes());
  copy_block(luma, trial.planes[0].view(rect.width), rect.size());
  std::swap(trials_.best, trials_.spare);
}

template <class Pixel>
void InterSearch<Pixel>::refine_residual() {
  Trial<Pixel>& trial = *trials_.best;
  if (context_.effort.transform_effort == 0 || !trial.block.has_luma_levels()) return;
  const BlockRect& rect = target_.rect();
  trial.cost -= trial.luma[0].cost;
  ResidualSearch<Pixel>(context_, target_, rect, 0, false, trial.planes[0].view(rect.width), luma_coded_context(trial.block, 0))
      .try_other_transforms(trial.luma[0], workspace_.residual);
  trial.cost += trial.luma[0].cost;
  if (context_.effort.transform_effort > 1 && allows_luma_split(context_.frame, trial.block)) {
    for (const Split split : {Split::kQuad, Split::kHorizontal, Split::kVertical}) try_luma_split(split);
  }
  trial.mark_residuals(context_.planes());
}

template <class Pixel>
void InterSearch<Pixel>::try_luma_split(Split split) {
  Trial<Pixel>& trial = *trials_.best;
  const BlockRect& rect = target_.rect();
  const auto split_bits = [&](Block& block) { return context_.bits([&](auto& coder) { code_luma_split(coder, context_.frame, block); }); };
  float old_cost = split_bits(trial.block);
  for (int part = 0; part < trial.block.luma_parts(); ++part) old_cost += trial.luma[part].cost;

  Block block = trial.block;
  block.luma_split = split;
  block.luma = {};
  float cost = split_bits(block);
  const Parts parts = parts_of(target_.node, split);
  for (int part = 0; part < parts.size(); ++part) {
    const BlockRect& area = parts[part].rect;
    CodedResidual& residual = workspace_.parts[part];
    ResidualSearch<Pixel> search(context_, target_, area, 0, false, trial.planes[0].view(rect.width).at(area.x - rect.x, area.y - rect.y),
                                 luma_coded_context(block, part));
    search.code(residual);
    if (KNOB(split_mts, 0)) search.try_other_transforms(residual, workspace_.residual);
    block.luma[part].coded = !residual.levels.empty();
    cost += residual.cost;
    if (cost >= old_cost) return;
  }
  if (!block.has_levels()) return;
  trial.block = block;
  trial.cost += cost - old_cost;
  std::swap(trial.luma, workspace_.parts);
}

template class InterSearch<uint8_t>;
template class InterSearch<uint16_t>;

}  // namespace zoe
