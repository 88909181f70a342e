#include "encoder/decide/block_search.h"

#include <cmath>

#include "common/knob.h"
#include "common/syntax/block_syntax.h"
#include "encoder/decide/residual_search.h"

namespace zoe {
namespace {

#define kChromaWeight KNOB(chroma_weight, 1.2)

}  // namespace

template <class Pixel>
const Trial<Pixel>& BlockSearch<Pixel>::search(const SearchContext<Pixel>& context, const Node& node, int qp, VectorHints& hints) {
  const float weight = context.quantiser_map.error_weight(node.rect);
  const Target target{node, qp, {weight, weight * kChromaWeight, weight * kChromaWeight}, std::sqrt(weight) * KNOB(satd_weight, 0.8)};
  TrialPair<Pixel> trials{&trials_[0], &trials_[1]};
  trials.best->cost = kNoCost;
  float intra_bar = kNoCost;
  bool tries_intra = true;

  if (!context.frame.is_intra()) {
    InterSearch<Pixel> inter(context, target, inter_workspace_, trials);
    inter.search_merged();
    const bool is_skipped = trials.best->cost < kNoCost && trials.best->block.is_skipped();
    const float area = static_cast<float>(node.rect.area());
    if (!is_skipped || trials.best->cost > KNOB(skip_bits, 20) + KNOB(skip_area, 0.03) * area) inter.search_vectors(hints);
    inter.refine_residual();
    tries_intra = trials.best->block.has_residual || trials.best->cost > KNOB(intra_skip_bits, 30) + KNOB(intra_skip_area, 0.3) * area;
    intra_bar = inter.best_estimate() * KNOB(intra_bar, 1.1);
  }
  if (tries_intra && IntraSearch<Pixel>(context, target, intra_workspace_).search(*trials.spare, intra_bar, trials.best->cost)) {
    std::swap(trials.best, trials.spare);
  }

  Trial<Pixel>& best = *trials.best;
  if (!best.block.is_intra()) reconstruct_inter(context, target, best);
  best.bits = best.level_bits() + context.bits([&](auto& coder) {
    code_prediction(coder, context.frame, best.block);
    code_residual_flags(coder, context.frame, best.block);
  });
  best.cost = best.bits + error_cost(context, target, best);
  return best;
}

template <class Pixel>
void BlockSearch<Pixel>::reconstruct_inter(const SearchContext<Pixel>& context, const Target& target, Trial<Pixel>& trial) const {
  if (!trial.block.has_residual) return;
  const BlockRect& rect = target.rect();
  const Parts parts = parts_of(target.node, trial.block.luma_split);
  for (int part = 0; part < parts.size(); ++part) {
    const BlockRect& area = parts[part].rect;
    apply_residual(context, target, area.size(), 0, false, trial.luma[part], trial.planes[0].view(rect.width).at(area.x - rect.x, area.y - rect.y));
  }
  for (int plane = 1; plane < context.planes(); ++plane) {
    const Size size = context.rect_in(plane, rect).size();
    apply_residual(context, target, size, plane, false, trial.chroma[plane - 1], trial.planes[plane].view(size.width));
  }
}

// Each tile's error counts at its own weight, so that a block and its parts are judged alike.
template <class Pixel>
float BlockSearch<Pixel>::error_cost(const SearchContext<Pixel>& context, const Target& target, const Trial<Pixel>& trial) const {
  const BlockRect& rect = target.rect();
  const int tile_size = context.quantiser_map.tile_size();
  float cost = 0;
  for (int y = rect.y; y < rect.bottom(); y = (y & -tile_size) + tile_size) {
    for (int x = rect.x; x < rect.right(); x = (x & -tile_size) + tile_size) {
      const BlockRect tile{x, y, std::min((x & -tile_size) + tile_size, rect.right()) - x, std::min((y & -tile_size) + tile_size, rect.bottom()) - y};
      float error = 0;
      for (int plane = 0; plane < context.planes(); ++plane) {
        const BlockRect whole = context.rect_in(plane, rect);
        const BlockRect part = context.rect_in(plane, tile);
        const PlaneView<const Pixel> coded = trial.planes[plane].view(whole.width).at(part.x - whole.x, part.y - whole.y);
        error += static_cast<float>(context.kernels.distortion.sse(context.original(plane, tile), coded, part.size())) * (plane == 0 ? 1 : kChromaWeight);
      }
      cost += error * context.quantiser_map.error_weight(tile);
    }
  }
  return cost / (1 << 2 * kExtraBits<Pixel>);
}

template class BlockSearch<uint8_t>;
template class BlockSearch<uint16_t>;

}  // namespace zoe
