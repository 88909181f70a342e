#include "encoder/decide/tree_search.h"

#include <cassert>
#include <utility>

#include "common/block_ops.h"
#include "common/block_preconditions.h"
#include "common/syntax/split_syntax.h"

namespace zoe {
namespace {

template <class T>
void append_from(const std::vector<T>& from, size_t first, std::vector<T>& to) {
  to.insert(to.end(), from.begin() + static_cast<ptrdiff_t>(first), from.end());
}

}  // namespace

template <class Pixel>
void TreeSearch<Pixel>::search(const SearchContext<Pixel>& context, Frame& frame, Reconstructor<Pixel>& reconstructor,
                               int column, int row) {
  context_ = &context;
  reconstructor_ = &reconstructor;
  cells_ = &frame.cells();
  superblock_ = &frame.superblock(column, row);
  superblock_->clear();
  block_search_.set_contexts(context.contexts);
  search_node(context.frame.tree().superblock(column, row), 0, 0, {}, {});
}

// Leaves the best choice in place and returns its cost.
template <class Pixel>
float TreeSearch<Pixel>::search_node(const Node& node, int depth, int qp, VectorHints hints, Outlook outlook) {
  const BlockTree& tree = context_->frame.tree();
  const BlockRect rect = tree.clip(node.rect);
  const SplitSet allowed = tree.allowed_splits(node);
  if (tree.starts_qp_group(node)) qp = context_->quantiser_map.qp(rect);
  const Target target = make_target(context_->quantiser_map, allowed.has(Split::kNone) ? node : Node{rect}, qp);
  Gatekeeper gatekeeper(context_->configuration.settings.gate_observer, context_->log_price, context_->effort,
                        context_->frame, context_->analysis, target, outlook);
  const Mark start = mark();

  // The best choice is in one of three places: the block search's trial, the superblock, or this depth's snapshot.
  const Trial<Pixel>* whole = nullptr;
  bool best_is_in_place = false;
  float whole_cost = kNoCost;
  if (allowed.has(Split::kNone) && (!allowed.has(Split::kQuad) || gatekeeper.opens(Gate::kWhole))) {
    whole = &block_search_.search(*context_, target, gatekeeper, hints, *reconstructor_);
    whole_cost = whole->cost + split_bits(node, allowed, Split::kNone);
  }
  float best_cost = whole_cost;

  for (const Split split :
       {Split::kQuad, Split::kHorizontal, Split::kVertical, Split::kHorizontalTernary, Split::kVerticalTernary}) {
    if (!allowed.has(split)) continue;
    const Gate gate = split == Split::kQuad ? Gate::kQuad : (is_ternary(split) ? Gate::kTernary : Gate::kBinary);
    const bool has_choice = best_cost < kNoCost;
    if (has_choice && !gatekeeper.opens(gate, is_vertical(split))) continue;
    if (whole != nullptr) set_aside(*std::exchange(whole, nullptr), start, snapshots_[depth]);
    if (best_is_in_place) set_aside(rect, start, snapshots_[depth]);
    rewind(start);
    const float bits = split_bits(node, allowed, split);
    const Outlook inner{whole_cost < kNoCost ? whole_cost : 0,
                        has_choice ? std::min(best_cost, outlook.budget) - bits : kNoCost};
    const float cost = bits + search_split(node, split, depth, qp, hints, inner);
    gatekeeper.note_split(split, cost, superblock_->blocks.size() - start.blocks);
    best_is_in_place = cost < best_cost;
    best_cost = std::min(best_cost, cost);
  }
  gatekeeper.close(whole_cost);

  if (whole != nullptr) {
    append(*whole, start, *superblock_);
    cells_->store(superblock_->blocks.back());
    copy_to_picture(rect, whole->planes);
  } else if (!best_is_in_place) {
    rewind(start);
    put_back(rect, snapshots_[depth]);
  }
  return best_cost;
}

template <class Pixel>
float TreeSearch<Pixel>::search_split(const Node& node, Split split, int depth, int qp, const VectorHints& hints,
                                      Outlook outlook) {
  superblock_->splits.push_back(split);
  float cost = 0;
  for (const Node& child : context_->frame.tree().children(node, split)) {
    if (cost >= outlook.budget) return kNoCost;
    const float share = static_cast<float>(child.rect.area()) / static_cast<float>(node.rect.area());
    cost += search_node(child, depth + 1, qp, hints, {outlook.parent_cost * share, outlook.budget - cost});
  }
  return cost;
}

template <class Pixel>
float TreeSearch<Pixel>::split_bits(const Node& node, SplitSet allowed, Split split) const {
  return context_->bits([&](auto& coder) { code_split(coder, context_->frame.cells(), node, allowed, split); });
}

template <class Pixel>
auto TreeSearch<Pixel>::mark() const -> Mark {
  return {superblock_->splits.size(), superblock_->blocks.size(), superblock_->levels.size(),
          superblock_->shade_indices.size()};
}

template <class Pixel>
void TreeSearch<Pixel>::rewind(const Mark& mark) {
  superblock_->splits.resize(mark.splits);
  superblock_->blocks.resize(mark.blocks);
  superblock_->levels.resize(mark.levels);
  superblock_->shade_indices.resize(mark.shade_indices);
}

template <class Pixel>
void TreeSearch<Pixel>::append(const Trial<Pixel>& trial, const Mark& mark, Superblock& syntax) const {
  assert(accepts::block_of(context_->frame, trial.block));
  syntax.splits.push_back(Split::kNone);
  Block& block = syntax.blocks.emplace_back(trial.block);
  if (block.palette.size > 0) {
    block.palette.first = static_cast<uint16_t>(mark.shade_indices);
    std::copy_n(trial.shade_indices.begin(), block.rect().area(), std::back_inserter(syntax.shade_indices));
  }
  size_t first_level = mark.levels;
  const auto place = [&](const CodedResidual& coded, Residual& residual) {
    if (!residual.coded) return;
    residual.first = static_cast<uint16_t>(first_level);
    residual.count = static_cast<uint16_t>(coded.levels.size());
    first_level += residual.count;
    append_from(coded.levels, 0, syntax.levels);
  };
  for (int part = 0; part < kMaxLumaParts; ++part) place(trial.luma[part], block.luma[part]);
  for (int index = 0; index < 2; ++index) place(trial.chroma[index], block.chroma[index]);
}

template <class Pixel>
void TreeSearch<Pixel>::set_aside(const Trial<Pixel>& trial, const Mark& mark, Snapshot& snapshot) const {
  snapshot.syntax.clear();
  append(trial, mark, snapshot.syntax);
  for (int plane = 0; plane < context_->planes(); ++plane) {
    std::copy_n(trial.planes[plane].samples.begin(), context_->rect_in(plane, trial.block.rect()).area(),
                snapshot.planes[plane].samples.begin());
  }
}

template <class Pixel>
void TreeSearch<Pixel>::set_aside(const BlockRect& rect, const Mark& mark, Snapshot& snapshot) const {
  snapshot.syntax.clear();
  append_from(superblock_->splits, mark.splits, snapshot.syntax.splits);
  append_from(superblock_->blocks, mark.blocks, snapshot.syntax.blocks);
  append_from(superblock_->levels, mark.levels, snapshot.syntax.levels);
  append_from(superblock_->shade_indices, mark.shade_indices, snapshot.syntax.shade_indices);
  for (int plane = 0; plane < context_->planes(); ++plane) {
    const Size size = context_->rect_in(plane, rect).size();
    copy_block(context_->reconstruction(plane, rect), snapshot.planes[plane].view(size.width), size);
  }
}

template <class Pixel>
void TreeSearch<Pixel>::put_back(const BlockRect& rect, const Snapshot& snapshot) {
  append_from(snapshot.syntax.splits, 0, superblock_->splits);
  append_from(snapshot.syntax.blocks, 0, superblock_->blocks);
  append_from(snapshot.syntax.levels, 0, superblock_->levels);
  append_from(snapshot.syntax.shade_indices, 0, superblock_->shade_indices);
  for (const Block& block : snapshot.syntax.blocks) cells_->store(block);
  copy_to_picture(rect, snapshot.planes);
}

template <class Pixel>
void TreeSearch<Pixel>::copy_to_picture(const BlockRect& rect,
                                        const std::array<BlockBuffer<Pixel>, kMaxPlanes>& planes) {
  for (int plane = 0; plane < context_->planes(); ++plane) {
    const Size size = context_->rect_in(plane, rect).size();
    copy_block(planes[plane].view(size.width), reconstructor_->in_picture(rect, plane), size);
  }
}

template class TreeSearch<uint8_t>;
template class TreeSearch<uint16_t>;

}  // namespace zoe
