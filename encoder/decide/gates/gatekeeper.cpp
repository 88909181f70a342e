#include "encoder/decide/gates/gatekeeper.h"

#include <bit>

namespace zoe {
namespace {

/// Piecewise linear, which is near enough for a clue.
float rough_log2(float value) { return static_cast<float>(std::bit_cast<int32_t>(value)) / (1 << 23) - 127; }

float log_bits(float bits) { return rough_log2(1 + std::max(bits, 0.0F)); }

/// The logarithm of each step's time, against that of searching a block, as tuned. The first two count for less than
/// they take, because what they find also helps later blocks, which the networks do not see.
constexpr std::array<float, kGates> kLogWork{-1.5F, -2.3F, -1.5F, -1, -1, -1, 0.5F, 0.3F, 0.5F};
/// A block and a bit of levels take as long as this many samples.
constexpr float kBlockWork = 200;
constexpr float kLevelBitWork = 8;
constexpr int kSmallArea = 16 * 16;

/// Sums of GradientMoments over a part of a block.
struct PartMoments {
  float xx = 0;
  float yy = 0;
  float xe = 0;
  float ye = 0;
  float ee = 0;

  PartMoments operator+(const PartMoments& other) const {
    return {xx + other.xx, yy + other.yy, xe + other.xe, ye + other.ye, ee + other.ee};
  }
  /// About how much of the squared error a small change of the part's vector would remove.
  float gain_of_shift() const { return xe * xe / (xx + 1) + ye * ye / (yy + 1); }
};

float imbalance(const PartMoments& a, const PartMoments& b) { return std::abs(a.ee - b.ee) / (a.ee + b.ee + 1); }

uint32_t scramble(const BlockRect& rect, int64_t frame) {
  uint32_t hash = 0;
  for (const int64_t value : {int64_t{rect.x}, int64_t{rect.y}, int64_t{rect.width}, int64_t{rect.height}, frame}) {
    hash = (hash + static_cast<uint32_t>(value)) * 0x9e3779b1U;
    hash ^= hash >> 15;
  }
  return hash;
}

}  // namespace

Gatekeeper::Gatekeeper(const GateObserver& observer, float log_price, const Effort& effort, const Frame& frame,
                       const FrameAnalysis& analysis, const Target& target, Outlook outlook)
    : observer_(observer), effort_(effort), size_(target.rect().size()), price_(log_price), budget_(outlook.budget) {
  const BlockRect& rect = target.rect();
  if (observer_) {
    // Large nodes are few, so more of them are sampled.
    const uint32_t lot = scramble(rect, frame.header().display_index);
    explores_ = (lot >> 1) % (rect.area() >= 1024 ? 4 : 12) == 0;
    explores_whole_ = explores_ && (lot & 1) != 0;
  }
  clues_[Clue::kArea] = static_cast<float>(log2_of(rect.area()));
  clues_[Clue::kAspect] = static_cast<float>(log2_of(rect.height) - log2_of(rect.width));
  clues_[Clue::kBinarySplitsLeft] = static_cast<float>(frame.tree().max_binary_depth() - target.node.binary_depth);
  clues_[Clue::kIntraFrame] = frame.is_intra() ? 1 : 0;
  clues_[Clue::kPyramidLevel] = frame.is_intra() ? 0 : rough_log2(static_cast<float>(std::abs(frame.distance(0))));
  clues_[Clue::kQp] = static_cast<float>(target.qp);
  const auto note_neighbour = [&](const Cell& cell) {
    clues_[Clue::kSkippedNeighbours] += cell.skipped ? 1 : 0;
    clues_[Clue::kIntraNeighbours] += cell.is_intra() ? 1 : 0;
    clues_[Clue::kWarpedNeighbours] += cell.warped ? 1 : 0;
  };
  if (rect.x > 0) {
    const Cell& left = frame.cells().at(rect.x - 1, rect.y + rect.height / 2);
    note_neighbour(left);
    clues_[Clue::kNeighbourCutsAlong] = static_cast<float>(log2_of(rect.height / kMinBlockSize) - left.height_class);
  }
  if (rect.y > 0) {
    const Cell& above = frame.cells().at(rect.x + rect.width / 2, rect.y - 1);
    note_neighbour(above);
    clues_[Clue::kNeighbourCutsAcross] = static_cast<float>(log2_of(rect.width / kMinBlockSize) - above.width_class);
  }

  float intra_satd = 0;
  float inter_satd = 0;
  int count = 0;
  for (int y = rect.y; y < rect.bottom(); y += kSearchBlockSize) {
    for (int x = rect.x; x < rect.right(); x += kSearchBlockSize, ++count) {
      const BlockCosts& costs = analysis.costs().nearest(x / kSearchBlockSize, y / kSearchBlockSize);
      intra_satd += costs.intra.satd;
      inter_satd += costs.inter.satd;
    }
  }
  const float scale = target.satd_weight * static_cast<float>(rect.area()) / static_cast<float>(count);
  clues_[Clue::kLookaheadIntra] = log_bits(intra_satd * scale);
  lookahead_estimate_ = inter_satd * scale;
  clues_[Clue::kLookaheadInter] = log_bits(lookahead_estimate_);
  clues_[Clue::kParentCost] = log_bits(outlook.parent_cost);
}

bool Gatekeeper::opens(Gate gate, bool vertical) {
  const Clues clues = vertical ? clues_.transposed() : clues_;
  if (gate == Gate::kWhole ? explores_whole_ : explores_) {
    lessons_.push_back({gate, clues, 0});
    return true;
  }
  // A surcharge means nothing unless there is a whole block to fall back on.
  if (gate == Gate::kWhole && surcharge(Gate::kQuad) > 0) return true;
  const float log_work = kLogWork[static_cast<size_t>(gate)] +
                         rough_log2(static_cast<float>(size_.area()) + kBlockWork + kLevelBitWork * level_bits_);
  const GateNetwork& network = trained_network(gate);
  return network.output(network.activations(clues)) > price_ + surcharge(gate) + log_work;
}

float Gatekeeper::surcharge(Gate gate) const {
  if (gate == Gate::kWhole || gate == Gate::kVectors) return effort_.whole_surcharge;
  return gate >= Gate::kQuad && size_.area() <= kSmallArea ? effort_.split_surcharge : 0;
}

bool Gatekeeper::rules_out_merging(float estimate) const {
  // The lookahead pays for no vectors, and its references have no coding error.
  constexpr float kBitsOfVectors = 40;
  constexpr float kErrorBitsPerSample = 0.05F;
  return effort_.inter_finalists == 1 &&
         estimate > lookahead_estimate_ + kBitsOfVectors + kErrorBitsPerSample * static_cast<float>(size_.area());
}

void Gatekeeper::note_block(const Block& block, float cost, float level_bits, float side_bits, float estimate) {
  whole_cost_ = cost;
  level_bits_ = level_bits;
  clues_[Clue::kCost] = log_bits(cost);
  clues_[Clue::kBudget] = std::clamp(log_bits(budget_) - clues_[Clue::kCost], -1.0F, 2.0F);
  clues_[Clue::kLevelBits] = log_bits(level_bits);
  clues_[Clue::kSideBits] = log_bits(side_bits);
  clues_[Clue::kEstimate] = log_bits(estimate);
  clues_[Clue::kIsIntra] = block.is_intra() ? 1 : 0;
  clues_[Clue::kHasOwnVectors] = block.mode == Mode::kInter ? 1 : 0;
}

void Gatekeeper::note_error(std::span<const GradientMoments> tiles, float error_weight) {
  const int columns = size_.width / kGradientTile;
  const int rows = size_.height / kGradientTile;
  std::array<PartMoments, 4> quarters{};
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const GradientMoments& tile = tiles[row * columns + column];
      PartMoments& quarter = quarters[(2 * row >= rows ? 2 : 0) + (2 * column >= columns ? 1 : 0)];
      quarter =
          quarter + PartMoments{static_cast<float>(tile.xx), static_cast<float>(tile.yy), static_cast<float>(tile.xe),
                                static_cast<float>(tile.ye), static_cast<float>(tile.ee)};
    }
  }
  const PartMoments top = quarters[0] + quarters[1];
  const PartMoments bottom = quarters[2] + quarters[3];
  const PartMoments left = quarters[0] + quarters[2];
  const PartMoments right = quarters[1] + quarters[3];
  const PartMoments whole = top + bottom;
  clues_[Clue::kErrorImbalanceAlong] = rows > 1 ? imbalance(top, bottom) : 0;
  clues_[Clue::kErrorImbalanceAcross] = columns > 1 ? imbalance(left, right) : 0;
  clues_[Clue::kTextureDirection] = (whole.yy - whole.xx) / (whole.yy + whole.xx + 1);
  clues_[Clue::kGainOfShift] = log_bits(whole.gain_of_shift() * error_weight);
  clues_[Clue::kGainOfShiftsAlong] = log_bits((top.gain_of_shift() + bottom.gain_of_shift()) * error_weight);
  clues_[Clue::kGainOfShiftsAcross] = log_bits((left.gain_of_shift() + right.gain_of_shift()) * error_weight);
  float four = 0;
  for (const PartMoments& quarter : quarters) four += quarter.gain_of_shift();
  clues_[Clue::kGainOfFourShifts] = log_bits(four * error_weight);
}

void Gatekeeper::note_step(float saved) {
  if (explores_ && !lessons_.empty()) lessons_[lessons_.size() - 1].saved = saved;
}

void Gatekeeper::note_split(Split split, float cost, size_t blocks) {
  const float to_beat = std::min({whole_cost_, best_split_cost_, budget_});
  if (to_beat < kNoCost) note_step(std::max(to_beat - cost, 0.0F));
  if (whole_cost_ == kNoCost && split == Split::kQuad && cost < kNoCost) clues_[Clue::kCost] = log_bits(cost);
  if (cost < std::min(whole_cost_, best_split_cost_))
    clues_[Clue::kBlocksInBest] = rough_log2(static_cast<float>(blocks));
  best_split_cost_ = std::min(best_split_cost_, cost);
  if (is_ternary(split)) return;
  const Clue result = split == Split::kQuad
                          ? Clue::kQuadResult
                          : (is_vertical(split) ? Clue::kBinaryResultAcross : Clue::kBinaryResultAlong);
  clues_[result] = std::clamp(log_bits(cost) - clues_[Clue::kCost], -0.5F, 0.2F);
}

void Gatekeeper::close(float whole_cost) const {
  // A step towards a better whole block saves nothing if a split wins all the same.
  const float rival = std::min(best_split_cost_, budget_);
  for (const Lesson& lesson : lessons_) {
    float saved = lesson.saved;
    if (lesson.gate == Gate::kWhole) saved = rival;
    if (lesson.gate < Gate::kQuad) saved = std::min(whole_cost + saved, rival) - std::min(whole_cost, rival);
    if (saved < kNoCost / 2) observer_(lesson.gate, lesson.clues, std::max(saved, 0.0F));
  }
}

}  // namespace zoe
