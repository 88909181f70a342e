#include "encoder/rate/frame_steering.h"

#include <numeric>

#include "common/portable_math.h"
#include "encoder/rate/target.h"

namespace zoe {
namespace {

/// The rest is for the headers, the loop filters and the last superblocks' surprises.
constexpr double kSteeredShareOfLimit = 0.94;
/// The plan is believed until about this share of the frame has said otherwise.
constexpr double kTrustInPlan = 0.15;
constexpr double kLargestQpOffset = 18;

}  // namespace

FrameSteering::FrameSteering(const FramePlan& plan, std::vector<double> shares, int columns, int lag)
    : planned_(plan.expected_bits),
      limit_(std::max(kSteeredShareOfLimit * plan.most_bits.value_or(0), plan.expected_bits)),
      columns_(columns),
      lag_(lag) {
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (const double share : shares) steps_.push_back({planned_ * share / sum});
}

auto FrameSteering::left_of(int column, int row) const -> Progress {
  return column > 0 ? step(column - 1, row).in_row : Progress{};
}

auto FrameSteering::above(int column, int row) const -> Progress {
  return row > 0 ? step(std::min(column + lag_, columns_ - 1), row - 1).in_frame : Progress{};
}

double FrameSteering::qp_offset(int column, int row) const {
  const Progress done = left_of(column, row) + above(column, row);
  const double trust = kTrustInPlan * planned_;
  const double needed = (planned_ - done.planned) * (done.spent + trust) / (done.expected + trust);
  const double room = limit_ - done.spent;
  if (needed <= room) return 0;
  return room > 0 ? std::min(kStepsPerHalving * portable_log2(needed / room), kLargestQpOffset) : kLargestQpOffset;
}

void FrameSteering::record(int column, int row, double bits) {
  Step& own = steps_[row * columns_ + column];
  const double expected = own.planned * portable_exp2(-qp_offset(column, row) / kStepsPerHalving);
  own.in_row = left_of(column, row) + Progress{bits, own.planned, expected};
  own.in_frame = own.in_row + above(column, row);
}

double FrameSteering::mean_qp_offset() const {
  const Progress& all = steps_.back().in_frame;
  return all.expected < all.planned ? kStepsPerHalving * portable_log2(all.planned / all.expected) : 0;
}

std::vector<double> superblock_shares(const PreparedFrame& prepared, const FramePlan& plan, double leaf_qp) {
  constexpr int kSide = kSuperblockSize / kSearchBlockSize;
  const BlockTree& tree = prepared.frame.tree();
  const BlockMap<BlockCosts>& costs = prepared.analysis->costs();
  // What the plan expects beyond the frame's own novelty goes on refining its references, where they have texture.
  const FrameForecast& forecast = prepared.own_forecast();
  const double refined = std::clamp(
      (plan.expected_bits - forecast.novel.at(plan.qp)) / (forecast.inherited.at(plan.qp) + kEmptyFrameBits), 0.0, 1.0);
  std::vector<double> shares(static_cast<size_t>(tree.columns()) * tree.rows(), 1.0);
  // One block in four tells enough.
  for (int row = 0; row < costs.rows(); row += 2) {
    for (int column = 0; column < costs.columns(); column += 2) {
      const BlockCosts& block = costs.at(column, row);
      const double importance = prepared.importance.empty() ? 1 : prepared.importance.at(column, row);
      const double qp = leaf_qp - 3 * portable_log2(importance);
      double& share = shares[row / kSide * tree.columns() + column / kSide];
      share += block_bits(block.least(), qp);
      if (block.is_predicted() && refined > 0) share += refined * block_bits(block.intra, qp);
    }
  }
  return shares;
}

}  // namespace zoe
