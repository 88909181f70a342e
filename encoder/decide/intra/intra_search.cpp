#include "encoder/decide/intra/intra_search.h"

#include "encoder/decide/intra/palette_search.h"
#include "encoder/decide/texture_cost.h"

#include <bitset>
#include <cmath>

#include "common/block_ops.h"
#include "common/predict/chroma_from_luma.h"
#include "common/syntax/block_syntax.h"
#include "encoder/decide/ranking.h"

namespace zoe {
namespace {

/// A mode whose estimate is this many times the best is not looked at further.
constexpr float kIntraMargin = 1.2F;
/// Parts bring more modes to send, which a cheap block cannot repay.
constexpr float kLeastCostToSplit = 40;
constexpr float kQuartersMargin = 1.1F;

}  // namespace

template <class Pixel>
bool IntraSearch<Pixel>::search(Trial<Pixel>& trial, float max_estimate, float max_cost) {
  trial.block = {.node = target_.node, .qp = static_cast<uint8_t>(target_.qp)};
  const float mode_bits = context_.bits([&](auto& coder) { code_mode(coder, context_.frame, trial.block); });
  float cost = code_luma(trial, usual_luma_split(context_.frame, target_.rect()), max_estimate, max_cost);
  if (cost < kNoCost && allows_luma_split(context_.frame, trial.block)) cost = try_luma_splits(trial, cost);
  if (context_.is_drawn) cost = std::min(cost, try_palette(trial, std::min(cost, max_cost - mode_bits)));
  if (cost + mode_bits >= max_cost) return false;
  cost += texture_cost<Pixel>(context_, target_, trial.planes[0].view(target_.rect().width));
  if (context_.planes() > 1) cost += code_chroma(trial);
  trial.mark_residuals(context_.planes());
  trial.cost = cost + mode_bits;
  if (trial.cost >= max_cost) return false;
  if (context_.planes() > 1)
    reconstructor_.reconstruct_intra_chroma(trial.block, trial.levels().chroma, trial.views(context_.frame.geometry()));
  return true;
}

template <class Pixel>
float IntraSearch<Pixel>::estimate_error(int plane, const BlockRect& luma_rect,
                                         PlaneView<const Pixel> prediction) const {
  const Size size = context_.rect_in(plane, luma_rect).size();
  const PlaneView<const Pixel> original = context_.original(plane, luma_rect);
  if (std::min(size.width, size.height) >= 8)
    return static_cast<float>(context_.kernels.distortion.satd(original, prediction, size)) * target_.satd_weight;
  // There is no SATD this small; noise of the same energy would have about this much.
  const auto error =
      static_cast<float>(context_.kernels.distortion.sse(original, prediction, size) >> 2 * kExtraBits<Pixel>);
  return std::sqrt(error * static_cast<float>(size.area())) * target_.satd_weight;
}

// Tries the likely modes and a coarse fan of directions, then closes in on the best.
template <class Pixel>
auto IntraSearch<Pixel>::rank_modes(IntraPredictor<Pixel>& predictor, const Block& block, const BlockRect& rect,
                                    int part, float max_estimate) -> Finalists {
  const LikelyModes likely = likely_modes(context_.frame.cells(), block, part);
  const ToolSet tools = context_.frame.sequence().tools;
  const PlaneView<Pixel> prediction = workspace_.predictions[0].view(rect.width);
  Finalists finalists;
  std::bitset<kIntraModes> tried;
  RankedMode best_direction{kVerticalMode, 0, kNoCost};
  float unlikely_bits = 0;
  const auto consider = [&](int mode) {
    if (tried[mode]) return;
    tried[mode] = true;
    const bool is_likely = likely.modes.contains(static_cast<uint8_t>(mode));
    float bits = unlikely_bits;
    if (is_likely || bits == 0)
      bits = context_.bits(
          [&](auto& coder) { code_luma_mode(coder, tools, likely, block.luma_split != Split::kNone, mode); });
    if (!is_likely) unlikely_bits = bits;
    predictor.predict(mode, prediction);
    const RankedMode ranked{static_cast<uint8_t>(mode), bits, bits + estimate_error(0, rect, prediction)};
    insert_ranked(finalists, context_.effort.intra_finalists, ranked);
    if (mode >= kFirstAngularMode && ranked.estimate < best_direction.estimate) best_direction = ranked;
  };

  consider(kPlanarMode);
  if (!tools.has(Tool::kIntraPrediction)) return finalists;
  consider(kDcMode);
  if (!tools.has(Tool::kAngularIntra)) return finalists;
  for (int i = 1; i < 3; ++i) consider(likely.modes[i]);
  if (finalists[0].estimate > max_estimate * kIntraMargin) return finalists;
  const int stride = context_.effort.intra_stride;
  for (int mode = kFirstAngularMode; mode < kIntraModes; mode += stride) consider(mode);
  for (int step = stride / 2; step > 0; step /= 2) {
    const int centre = best_direction.mode;
    consider(std::max<int>(centre - step, kFirstAngularMode));
    consider(std::min(centre + step, kIntraModes - 1));
  }
  if (context_.effort.intra_finalists > 2) {
    for (const uint8_t mode : likely.modes) consider(mode);
  }
  return finalists;
}

// Leaves the part's reconstruction in the frame's picture.
template <class Pixel>
float IntraSearch<Pixel>::code_luma_part(Trial<Pixel>& trial, const Node& node, int part, float max_estimate) {
  const BlockRect& rect = node.rect;
  IntraPredictor<Pixel> predictor(context_.kernels, context_.frame, node, 0);
  const Finalists finalists = rank_modes(predictor, trial.block, rect, part, max_estimate);
  if (finalists[0].estimate > max_estimate) return kNoCost;

  const int coded_context = luma_coded_context(trial.block, part);
  CodedResidual& best = trial.luma[part];
  float best_cost = kNoCost;
  float mode_bits = 0;
  int spare = 0;
  for (const RankedMode& ranked : finalists) {
    if (ranked.estimate > finalists[0].estimate * kIntraMargin) break;
    const PlaneView<Pixel> prediction = workspace_.predictions[spare].view(rect.width);
    predictor.predict(ranked.mode, prediction);
    CodedResidual& residual = workspace_.residuals[0];
    ResidualSearch<Pixel>(context_, target_, residuals_, rect, 0, true, prediction, coded_context).code(residual);
    if (residual.cost + ranked.bits >= best_cost) continue;
    best_cost = residual.cost + ranked.bits;
    mode_bits = ranked.bits;
    trial.block.intra_modes[part] = ranked.mode;
    std::swap(best, residual);
    spare = 1 - spare;
  }
  const PlaneView<Pixel> winner = workspace_.predictions[1 - spare].view(rect.width);
  if (context_.effort.transform_effort > 0 && !best.levels.empty()) {
    ResidualSearch<Pixel>(context_, target_, residuals_, rect, 0, true, winner, coded_context)
        .try_other_transforms(best);
  }
  trial.block.luma[part] = best.flags();
  reconstructor_.reconstruct_intra_luma(trial.block, node, part, best.levels);
  return best.cost + mode_bits;
}

template <class Pixel>
float IntraSearch<Pixel>::code_luma(Trial<Pixel>& trial, Split split, float max_estimate, float max_cost) {
  const BlockRect& rect = target_.rect();
  trial.block.luma_split = split;
  float cost = context_.bits([&](auto& coder) { code_luma_split(coder, context_.frame, trial.block); });
  const Parts parts = parts_of(target_.node, split);
  for (int part = 0; part < parts.size(); ++part) {
    const float part_cost = code_luma_part(trial, parts[part], part, max_estimate);
    cost += part_cost;
    if (part_cost == kNoCost || cost >= max_cost) return kNoCost;
  }
  copy_block(context_.reconstruction(0, rect), trial.planes[0].view(rect.width), rect.size());
  return cost;
}

template <class Pixel>
float IntraSearch<Pixel>::try_luma_splits(Trial<Pixel>& trial, float cost) {
  const BlockRect& rect = target_.rect();
  if (trial.luma[0].levels.empty() || cost < kLeastCostToSplit) return cost;
  Trial<Pixel>& other = workspace_.split_trial;
  for (const Split split : {Split::kQuad, Split::kHorizontal, Split::kVertical}) {
    other.block = trial.block;
    const float limit = split == Split::kQuad ? cost * kQuartersMargin : cost;
    const float split_cost = code_luma(other, split, kNoCost, limit);
    if (split_cost < cost) {
      cost = split_cost;
      trial.block = other.block;
      std::swap(trial.luma, other.luma);
      copy_block(other.planes[0].view(rect.width), trial.planes[0].view(rect.width), rect.size());
    }
    // Halves seldom win where quarters are far behind.
    if (split == Split::kQuad && (split_cost == kNoCost || context_.effort.transform_effort < 2)) break;
  }
  copy_block(trial.planes[0].view(rect.width), reconstructor_.in_picture(rect, 0), rect.size());
  return cost;
}

template <class Pixel>
float IntraSearch<Pixel>::try_palette(Trial<Pixel>& trial, float max_cost) {
  const BlockRect& rect = target_.rect();
  Block block{.node = target_.node, .luma_split = usual_luma_split(context_.frame, rect)};
  if (!allows_palette(context_.frame, block)) return kNoCost;
  const float flag_bits = context_.bits([&](auto& coder) {
    code_luma_split(coder, context_.frame, block);
    coder.flag(luma_coded_context(block, 0), false);
  });
  const float cost = search_palette(context_, target_, max_cost - flag_bits, trial);
  if (cost == kNoCost) return kNoCost;
  trial.block.luma_split = Split::kNone;
  trial.block.intra_modes = {};
  trial.block.luma = {};
  trial.luma[0].levels.clear();
  trial.luma[0].transform = 0;
  reconstructor_.paint_luma(trial.block, trial.shade_indices.data(), {});
  copy_block(context_.reconstruction(0, rect), trial.planes[0].view(rect.width), rect.size());
  return cost + flag_bits;
}

template <class Pixel>
float IntraSearch<Pixel>::code_chroma(Trial<Pixel>& trial) {
  const Frame& frame = context_.frame;
  const BlockRect& rect = target_.rect();
  const Size size = context_.rect_in(1, rect).size();
  std::array predictors{IntraPredictor<Pixel>(context_.kernels, frame, target_.node, 1),
                        IntraPredictor<Pixel>(context_.kernels, frame, target_.node, 2)};
  const ChromaFromLuma<Pixel> from_luma(frame.picture(), target_.node);
  Block block = trial.block;
  const auto predict = [&](int plane) {
    const PlaneView<Pixel> prediction = workspace_.predictions[plane - 1].view(size.width);
    if (is_from_luma(block.chroma_mode)) {
      from_luma.predict(block.chroma_mode, plane, prediction);
    } else {
      predictors[plane - 1].predict(chroma_intra_mode(block), prediction);
    }
    return prediction;
  };

  Finalists finalists;
  const bool is_thorough = context_.effort.intra_finalists > 1;
  for (uint8_t mode = 0; mode <= static_cast<uint8_t>(ChromaMode::kFromLumaLeft); ++mode) {
    block.chroma_mode = static_cast<ChromaMode>(mode);
    if (!is_thorough && block.chroma_mode > ChromaMode::kPlanar && block.chroma_mode != ChromaMode::kFromLuma) continue;
    if (is_from_luma(block.chroma_mode) ? !frame.uses(Tool::kChromaFromLuma)
                                        : block.chroma_mode > ChromaMode::kDc && !frame.uses(Tool::kAngularIntra))
      continue;
    const bool is_as_luma = chroma_intra_mode(block) == block.intra_modes[0] || !frame.uses(Tool::kIntraPrediction);
    if (mode > 0 && !is_from_luma(block.chroma_mode) && is_as_luma) continue;
    const float bits =
        context_.bits([&](auto& coder) { code_chroma_mode(coder, frame, block.node, block.chroma_mode); });
    const float estimate = bits + estimate_error(1, rect, predict(1)) + estimate_error(2, rect, predict(2));
    insert_ranked(finalists, (context_.effort.intra_finalists + 1) / 2, RankedMode{mode, bits, estimate});
  }

  float best_cost = kNoCost;
  for (const RankedMode& ranked : finalists) {
    block.chroma_mode = static_cast<ChromaMode>(ranked.mode);
    float cost = ranked.bits;
    for (const int plane : {1, 2}) {
      CodedResidual& residual = workspace_.residuals[plane - 1];
      ResidualSearch<Pixel>(context_, target_, residuals_, rect, plane, true, predict(plane),
                            chroma_coded_context(block, plane - 1))
          .code(residual);
      block.chroma[plane - 1].coded = !residual.levels.empty();
      cost += residual.cost;
    }
    if (cost >= best_cost) continue;
    best_cost = cost;
    trial.block.chroma_mode = block.chroma_mode;
    std::swap(trial.chroma, workspace_.residuals);
  }
  return best_cost;
}

template class IntraSearch<uint8_t>;
template class IntraSearch<uint16_t>;

}  // namespace zoe
