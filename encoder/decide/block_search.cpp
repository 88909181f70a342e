#include "encoder/decide/block_search.h"

#include "encoder/decide/texture_cost.h"

#include <cmath>

#include "common/syntax/block_syntax.h"

namespace zoe {
namespace {

/// A vector that points far away takes about this many bits.
constexpr float kLeastRepeatCost = 20;
/// Bits for each unit of SATD, over the root of the bits for each unit of squared error.
constexpr float kSatdScale = 0.75F;
/// Intra prediction is given up if its estimate is this many times that of the best other prediction.
constexpr float kIntraHandicap = 1.2F;

}  // namespace

Target make_target(const QuantiserMap& quantiser_map, const Node& node, int qp) {
  const float weight = quantiser_map.error_weight(node.rect);
  const float chroma_weight = weight * quantiser_map.plane_weight(1);
  return {node, qp, {weight, chroma_weight, chroma_weight}, std::sqrt(weight) * kSatdScale};
}

/// The search of one block.
template <class Pixel>
class BlockSearch<Pixel>::Steps {
 public:
  Steps(BlockSearch& owner, const SearchContext<Pixel>& context, const Target& target, Gatekeeper& gatekeeper,
        Reconstructor<Pixel>& reconstructor)
      : owner_(owner),
        context_(context),
        target_(target),
        gatekeeper_(gatekeeper),
        reconstructor_(reconstructor),
        trials_{&owner.trials_[0], &owner.trials_[1]} {
    best().cost = kNoCost;
  }

  void search_inter(VectorHints& hints) {
    InterSearch<Pixel> inter(context_, target_, owner_.inter_workspace_, owner_.residuals_, trials_);
    inter.rank_merged();
    if (!gatekeeper_.rules_out_merging(inter.best_estimate())) inter.cost_leader();
    if (best().cost == kNoCost) {
      inter.search_vectors(hints);
      note_best(inter.best_estimate());
    } else {
      note_best(inter.best_estimate());
      if (step(Gate::kVectors, [&] { inter.search_vectors(hints); })) note_best(inter.best_estimate());
    }
    if ((context_.is_drawn || context_.frame.header().recalls > 0) && best().cost > kLeastRepeatCost) {
      inter.search_repeats();
      note_best(inter.best_estimate());
    }
    if (inter.can_search_wedges() && step(Gate::kWedge, [&] { inter.search_wedges(); }))
      note_best(inter.best_estimate());
    if (inter.can_search_warp() && step(Gate::kWarp, [&] { inter.search_warp(); })) note_best(inter.best_estimate());
    if (inter.can_refine_residual()) step(Gate::kTransforms, [&] { inter.refine_residual(); });
    if (step(Gate::kIntra, [&] { search_intra(inter.best_estimate() * kIntraHandicap); })) note_best(0);
  }

  void search_intra_only() {
    float max_estimate = kNoCost;
    if (context_.is_drawn && context_.frame.allows_copy()) {
      InterSearch<Pixel> copies(context_, target_, owner_.inter_workspace_, owner_.residuals_, trials_);
      copies.search_repeats();
      if (best().cost < kNoCost) max_estimate = copies.best_estimate() * kIntraHandicap;
    }
    search_intra(max_estimate);
    note_best(0);
  }

  const Trial<Pixel>& finish() {
    Trial<Pixel>& trial = best();
    if (!trial.block.is_intra() && trial.block.has_residual)
      reconstructor_.add_residuals(trial.block, trial.levels(), trial.views(context_.frame.geometry()));
    trial.cost = trial.level_bits() + side_bits_ + error_cost(trial) +
                 texture_cost<Pixel>(context_, target_, trial.planes[0].view(target_.rect().width)) +
                 context_.bits([&](auto& coder) { code_residual_flags(coder, context_.frame, trial.block); });
    return trial;
  }

 private:
  Trial<Pixel>& best() { return *trials_.best; }

  /// Returns whether the step was taken and helped.
  template <class Action>
  bool step(Gate gate, Action action) {
    if (!gatekeeper_.opens(gate)) return false;
    const float before = best().cost;
    action();
    gatekeeper_.note_step(before - best().cost);
    return best().cost < before;
  }

  void search_intra(float max_estimate) {
    IntraSearch<Pixel> intra(context_, target_, owner_.intra_workspace_, owner_.residuals_, reconstructor_);
    if (intra.search(*trials_.spare, max_estimate, best().cost)) std::swap(trials_.best, trials_.spare);
  }

  void note_best(float estimate) {
    Trial<Pixel>& trial = best();
    const BlockRect& rect = target_.rect();
    side_bits_ = context_.bits([&](auto& coder) { code_prediction(coder, context_.frame, trial.block); });
    gatekeeper_.note_block(trial.block, trial.cost, trial.level_bits(), side_bits_, estimate);
    std::array<GradientMoments, kSuperblockArea / (kGradientTile * kGradientTile)> tiles;
    context_.kernels.gradient.moments(context_.original(0, rect), trial.planes[0].view(rect.width), rect.size(),
                                      tiles.data());
    gatekeeper_.note_error(tiles, target_.error_weights[0] / (1 << 2 * kExtraBits<Pixel>));
  }

  // Each tile's error counts at its own weight, so that a block and its parts are judged alike.
  float error_cost(const Trial<Pixel>& trial) const {
    const BlockRect& rect = target_.rect();
    const int tile_size = context_.quantiser_map.tile_size();
    const auto next_tile = [tile_size](int position) { return (position & -tile_size) + tile_size; };
    float cost = 0;
    for (int y = rect.y; y < rect.bottom(); y = next_tile(y)) {
      for (int x = rect.x; x < rect.right(); x = next_tile(x)) {
        const BlockRect tile{x, y, std::min(next_tile(x), rect.right()) - x, std::min(next_tile(y), rect.bottom()) - y};
        float error = 0;
        for (int plane = 0; plane < context_.planes(); ++plane) {
          const BlockRect whole = context_.rect_in(plane, rect);
          const BlockRect part = context_.rect_in(plane, tile);
          const PlaneView<const Pixel> coded =
              trial.planes[plane].view(whole.width).at(part.x - whole.x, part.y - whole.y);
          error +=
              static_cast<float>(context_.kernels.distortion.sse(context_.original(plane, tile), coded, part.size())) *
              context_.quantiser_map.plane_weight(plane);
        }
        cost += error * context_.quantiser_map.error_weight(tile);
      }
    }
    return cost / (1 << 2 * kExtraBits<Pixel>);
  }

  BlockSearch& owner_;
  const SearchContext<Pixel>& context_;
  const Target& target_;
  Gatekeeper& gatekeeper_;
  Reconstructor<Pixel>& reconstructor_;
  TrialPair<Pixel> trials_;
  float side_bits_ = 0;
};

template <class Pixel>
const Trial<Pixel>& BlockSearch<Pixel>::search(const SearchContext<Pixel>& context, const Target& target,
                                               Gatekeeper& gatekeeper, VectorHints& hints,
                                               Reconstructor<Pixel>& reconstructor) {
  Steps steps(*this, context, target, gatekeeper, reconstructor);
  if (context.frame.is_intra() || context.frame.refresh().is_new_at(target.rect().x, target.rect().y)) {
    steps.search_intra_only();
  } else {
    steps.search_inter(hints);
  }
  return steps.finish();
}

template class BlockSearch<uint8_t>;
template class BlockSearch<uint16_t>;

}  // namespace zoe
