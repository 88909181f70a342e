#include "encoder/lookahead/importance.h"

#include <bit>
#include <map>

#include "common/knob.h"
#include "common/portable_math.h"

namespace zoe {
namespace {

/// Shares an amount among the four blocks that a displaced block overlaps.
void scatter(ImportanceMap& map, int column, int row, MotionVector vector, float amount) {
  constexpr int kBlockBits = kVectorBits + log2_of(kSearchBlockSize);
  constexpr int kBlock = 1 << kBlockBits;
  const float right = static_cast<float>(vector.x & (kBlock - 1)) / kBlock;
  const float below = static_cast<float>(vector.y & (kBlock - 1)) / kBlock;
  for (int dy = 0; dy < 2; ++dy) {
    for (int dx = 0; dx < 2; ++dx) {
      const int x = column + (vector.x >> kBlockBits) + dx;
      const int y = row + (vector.y >> kBlockBits) + dy;
      if (x < 0 || y < 0 || x >= map.columns() || y >= map.rows()) continue;
      map.at(x, y) += amount * (dx == 0 ? 1 - right : right) * (dy == 0 ? 1 - below : below);
    }
  }
}

/// The share of its reference's error that a block keeps. A residual well below the quantiser's step is not coded, and
/// all of the error stays; a large one is coded, and replaces the error with its own.
float inherited_share(const BlockCosts& costs, float step, float importance) {
  const float intra = costs.intra + KNOB(imp_floor, 0.5);
  const float predictable = std::max(1 - costs.inter / intra, 0.0F);
  const float ratio = costs.inter * KNOB(imp_k, 1) / step;
  const float uncoded = 1 / (1 + ratio * ratio * (KNOB(imp_self, 1) ? importance : 1));
  const float gate = std::min(predictable * KNOB(imp_gate, 4), 1.0F);
  return KNOB(imp_a, 0.5) * predictable + KNOB(imp_b, 0.5) * uncoded * gate + KNOB(imp_c, 0) * uncoded * predictable;
}

}  // namespace

std::vector<ImportanceMap> propagate_importance(const Geometry& geometry, std::span<const std::shared_ptr<const FrameAnalysis>> frames,
                                                size_t wanted, double qp) {
  const auto step = static_cast<float>(portable_exp2((qp - 4) / 6));
  std::vector<ImportanceMap> maps(frames.size(), ImportanceMap(geometry, 1));
  std::map<int64_t, ImportanceMap*> by_display_index;
  for (size_t i = 0; i < frames.size(); ++i) by_display_index[frames[i]->header().display_index] = &maps[i];

  for (size_t i = frames.size(); i-- > 1;) {
    const FrameAnalysis& frame = *frames[i];
    for (int reference = 0; reference < frame.searched(); ++reference) {
      const auto target = by_display_index.find(frame.reference_index(reference));
      if (target == by_display_index.end()) continue;
      for (int row = 0; row < maps[i].rows(); ++row) {
        for (int column = 0; column < maps[i].columns(); ++column) {
          const BlockCosts& costs = frame.costs().at(column, row);
          if ((costs.references >> reference & 1) == 0) continue;
          const float importance = maps[i].at(column, row);
          const float amount = importance * inherited_share(costs, step, importance) * (costs.references == 3 ? KNOB(imp_bi, 0.5) : KNOB(imp_uni, 1));
          scatter(*target->second, column, row, frame.field(reference).at(column, row), amount);
        }
      }
    }
  }
  maps.resize(wanted);
  return maps;
}

}  // namespace zoe
