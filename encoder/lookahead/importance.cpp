#include "encoder/lookahead/importance.h"

#include <bit>
#include <map>

#include "common/portable_math.h"

namespace zoe {
namespace {

/// Under a half, because the errors of two references partly cancel in their mean.
constexpr float kShareOfTwo = 0.4F;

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

}  // namespace

float inherited_share(const BlockCosts& costs, float step, float importance, float noisiness) {
  constexpr float kNoiseCost = 0.5F;
  const float predictable = std::max(1 - costs.inter.satd / (costs.intra.satd + kNoiseCost), 0.0F);
  const float ratio = costs.inter.satd / step;
  const float uncoded = 1 / (1 + ratio * ratio * importance);
  // The mix is tuned. A block that intra prediction serves nearly as well hardly needs its reference at all, unless
  // noise hides what the reference gives it.
  return 0.3F * predictable + 0.7F * uncoded * std::min(4 * predictable + noisiness, 1.0F);
}

float assumed_importance(const FrameHeader& header) {
  if (!header.is_reference) return 1;
  if (header.type == FrameType::kI) return 5;
  return header.type == FrameType::kP ? 3 : std::max(3.0F - 0.5F * static_cast<float>(header.level), 1.4F);
}

std::vector<ImportanceMap> propagate_importance(const Geometry& geometry, std::span<const FrameAnalysis* const> frames,
                                                double qp) {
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
          const float amount = importance * inherited_share(costs, step, importance, frame.noisiness()) *
                               (costs.references == 3 ? kShareOfTwo : 1);
          scatter(*target->second, column, row, frame.field(reference).at(column, row), amount);
        }
      }
    }
  }
  return maps;
}

}  // namespace zoe
