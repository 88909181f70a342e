#include "encoder/decide/inter/wedge_search.h"

#include "common/predict/wedge_shapes.h"
#include "encoder/decide/ranking.h"

namespace zoe {
namespace {

/// After the shapes comes a line that has the whole block on its second side.
constexpr int kWholeBlock = Wedge::kShapes;
/// What a place further down the merge list costs, in the bits that a unit of SATD is worth for each unit of SAD.
constexpr float kBitsPerMergeIndex = 0.5F;

void fill_cell_weights(Size size, wedge::CellWeights& weights) {
  const Size cell{size.width / wedge::kGridSide, size.height / wedge::kGridSide};
  for (int index = 0; index < wedge::kCells; ++index) {
    const int left = index % wedge::kGridSide * cell.width;
    const int top = index / wedge::kGridSide * cell.height;
    for (int shape = 0; shape < Wedge::kShapes; ++shape) {
      const wedge::Line line = wedge_line(size, shape);
      weights[index / 2][shape][index % 2] = static_cast<int16_t>(
          (line.weight(left, top) + line.weight(left + cell.width - 1, top + cell.height - 1)) / 2);
    }
    weights[index / 2][kWholeBlock][index % 2] = kFullWeight;
  }
}

const wedge::CellWeights& cell_weights(Size size) {
  constexpr int kBlockSides = 4;  // 8, 16, 32 and 64.
  static const auto kBySize = [] {
    std::vector<wedge::CellWeights> all(kBlockSides * kBlockSides);
    for (int i = 0; i < kBlockSides * kBlockSides; ++i)
      fill_cell_weights({kMinBlockSize << i % kBlockSides, kMinBlockSize << i / kBlockSides}, all[i]);
    return all;
  }();
  return kBySize[log2_of(size.height / kMinBlockSize) * kBlockSides + log2_of(size.width / kMinBlockSize)];
}

}  // namespace

template <class Pixel>
RankedWedges propose_wedges(const SearchContext<Pixel>& context, const Target& target, const MergeList& merges,
                            MergePredictions<Pixel>& predictions) {
  const BlockRect& rect = target.rect();
  StaticVector<int, kMergeCandidates> usable;
  for (int index = 0; index < merges.size(); ++index) {
    if (merges.index_of(merges[index]) == index &&
        context.bounds.allow({.node = target.node, .mode = Mode::kMerge, .motion = merges[index]}))
      usable.push_back(index);
  }
  if (usable.size() < 2) return {};

  // The best candidate for each side of each shape, as its cost times kMergeCandidates plus its index.
  std::array<wedge::LineErrors, 2> best;
  for (wedge::LineErrors& side : best) side.fill(std::numeric_limits<int32_t>::max());
  const int index_cost = static_cast<int>(kBitsPerMergeIndex * kFullWeight / target.satd_weight);
  for (const int index : usable) {
    const PlaneView<Pixel> prediction = predictions[index].view(rect.width);
    context.inter.predict_plain(rect, merges[index], 0, prediction);
    wedge::LineErrors errors;
    context.kernels.wedge.weigh_errors(context.original(0, rect), prediction, rect.size(), cell_weights(rect.size()),
                                       errors);
    const int price = index * (index_cost * kMergeCandidates + 1);
    for (int line = 0; line < wedge::kMaxLines; ++line) {
      best[0][line] = std::min(best[0][line], (errors[kWholeBlock] - errors[line]) * kMergeCandidates + price);
      best[1][line] = std::min(best[1][line], errors[line] * kMergeCandidates + price);
    }
  }

  RankedWedges ranked;
  for (uint8_t shape = 0; shape < Wedge::kShapes; ++shape) {
    const auto index_on = [&](int side) { return static_cast<uint8_t>(best[side][shape] % kMergeCandidates); };
    if (index_on(0) == index_on(1)) continue;
    insert_ranked(ranked, context.effort.wedge_finalists,
                  RankedWedge{shape, index_on(0), index_on(1), best[0][shape] + best[1][shape]});
  }
  return ranked;
}

template RankedWedges propose_wedges(const SearchContext<uint8_t>&, const Target&, const MergeList&,
                                     MergePredictions<uint8_t>&);
template RankedWedges propose_wedges(const SearchContext<uint16_t>&, const Target&, const MergeList&,
                                     MergePredictions<uint16_t>&);

}  // namespace zoe
