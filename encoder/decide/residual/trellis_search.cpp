#include "encoder/decide/residual/trellis_search.h"

#include <bit>
#include <limits>

namespace zoe {
namespace {

constexpr int kHalfStep = 1 << trellis::kFractionBits;
/// A group with no magnitude this large is left empty without a search.
constexpr int kLeastInGroup = kHalfStep * 9 / 10;

/// The state before each, by the parity of the level between them: four bits an entry, so that no load is waited for.
constexpr uint64_t kPreviousStates = [] {
  uint64_t table = 0;
  for (uint64_t state = 0; state < kTrellisStates; ++state) {
    for (int parity = 0; parity < 2; ++parity) table |= state << (kNextState[state][parity] * 8 + parity * 4);
  }
  return table;
}();

/// Beside the paths of the eight states runs the path that has no level yet, from which the others branch off. Sixteen
/// zeros lead each state back to itself, so it does not matter to the states whether an empty group is skipped.
class TrellisSearch {
 public:
  TrellisSearch(const QuantiseKernels& kernels, LevelRates& rates, const QuantiserRequest& request, bool two_quantisers,
                TrellisTraces& traces)
      : kernels_(kernels),
        rates_(rates),
        request_(request),
        traces_(traces),
        width_(request.transform.frequencies().width),
        scan_(scan_of(request.transform.frequencies())),
        contexts_(request.transform, request.chroma),
        last_x_(rates.last_position(contexts_.last_position(0, request.transform.size.width),
                                    request.transform.size.width)),
        last_y_(rates.last_position(contexts_.last_position(1, request.transform.size.height),
                                    request.transform.size.height)),
        scale_(kHalfStep / request.step.half_step()) {
    const float half_step = request.step.half_step() / static_cast<float>(1 << request.transform.scale_bits());
    constexpr int kWeightScale = 1 << (16 + trellis::kCostBits - 2 * trellis::kFractionBits);
    group_.weight =
        static_cast<uint16_t>(std::clamp(half_step * half_step * request.error_weight * kWeightScale, 64.0F, 16000.0F));
    group_.two_quantisers = two_quantisers;
    costs_.fill(trellis::kDead);
  }

  Quantised run(int last, std::vector<Level>& levels) {
    const int last_group = last / kGroupSize;
    if (last_group > 0)
      std::fill_n(context_levels_.begin(), (request_.transform.frequencies().height + 2) * context_stride(), 0);
    search_group(last_group, last % kGroupSize, true);
    for (int group = last_group - 1; group >= 0; --group) search_group(group, kGroupSize - 1, false);
    const int state = best_state();
    if (costs_[state] >= std::min<int64_t>(unstarted_cost_, trellis::kDead)) return {};
    return trace_back(state, last_group, levels);
  }

 private:
  int context_stride() const { return width_ + kGroupSide; }

  int best_state() const {
    int best = std::numeric_limits<int>::max();
    for (int state = 0; state < kTrellisStates; ++state) best = std::min(best, costs_[state] * kTrellisStates + state);
    return best % kTrellisStates;
  }

  void add_to_all(int cost) {
    const auto headroom = static_cast<uint16_t>(trellis::kDead - cost);
    for (uint16_t& path : costs_) path = static_cast<uint16_t>(std::min(path, headroom) + cost);
  }

  void search_group(int index, int first, bool is_last_group) {
    static constexpr std::array<uint8_t, 16> kNoLevels{};
    GroupTrace& trace = traces_[index];
    const int start = index * kGroupSize;
    const ScanPoint corner = scan_.points[start];
    const PlaneView<const uint8_t> around =
        is_last_group ? PlaneView<const uint8_t>{kNoLevels.data(), 0}
                      : PlaneView<const uint8_t>{context_levels_.data(), context_stride()}.at(corner.x, corner.y);
    trace.first = group_.first = first;
    const trellis::GroupSurvey survey =
        kernels_.load_group({request_.coefficients + scan_.offsets[start], width_}, around, scale_,
                            static_cast<int>(kLeastLastMagnitude * kHalfStep), group_);
    const bool is_flagged = index > 0 && !is_last_group;
    const int flag_context = contexts_.group_coded(coded_groups_, corner);
    if (is_flagged && survey.largest < kLeastInGroup) {
      trace.skipped = 0xff;
      add_to_all(rates_.flag(flag_context, false));
      return;
    }

    choose_level_costs(corner);
    offer_starts(start, (survey.large_mask | (is_last_group ? 1 << first : 0)));
    const trellis::PathCosts before = costs_;
    if (is_flagged) add_to_all(rates_.flag(flag_context, true));
    kernels_.search_group(group_, costs_, trace.decisions);
    trace.skipped = 0;
    if (is_flagged) {
      const int skip_cost = survey.zero_cost + rates_.flag(flag_context, false);
      for (int state = 0; state < kTrellisStates; ++state) {
        const int cost = before[state] + skip_cost;
        trace.skipped |= (cost < costs_[state] ? 1 : 0) << state;
        costs_[state] = static_cast<uint16_t>(std::min<int>(cost, costs_[state]));
      }
    }
    unstarted_cost_ += survey.zero_cost;
    if (index > 0) settle_group(corner, trace);
  }

  /// The bands of frequencies differ only among the groups nearest DC.
  void choose_level_costs(ScanPoint corner) {
    const int diagonal = std::min(corner.x + corner.y, 2 * kGroupSide);
    if (diagonal == costs_diagonal_) return;
    costs_diagonal_ = diagonal;
    std::array<const trellis::LevelCosts*, 2 * kGroupSide - 1> by_diagonal{};
    for (int i = 0; i < 2 * kGroupSide - 1; ++i)
      by_diagonal[i] = &rates_.levels(contexts_.set({static_cast<uint8_t>(diagonal + i), 0}));
    for (int i = 0; i < kGroupSize; ++i) group_.level_costs[i] = by_diagonal[kGroupScan[i].x + kGroupScan[i].y];
  }

  void offer_starts(int start, unsigned positions) {
    // Past this lead, the paths that have started are not caught up with.
    constexpr int kHopeless = 30 << trellis::kCostBits;
    group_.start_mask = 0;
    int64_t cost = unstarted_cost_;
    for (int next = group_.first; positions != 0 && cost < kHopeless;) {
      const int position = log2_of(static_cast<int>(positions));
      positions ^= 1U << position;
      for (; next > position; --next) cost += trellis::zero_cost(group_.magnitudes[next], group_.weight);
      if (cost >= kHopeless) return;
      const ScanPoint point = scan_.points[start + position];
      const int magnitude = group_.magnitudes[position];
      const int level = std::max((magnitude + kHalfStep * 7 / 8) / (2 * kHalfStep), 1);
      // The last level is known not to be zero.
      const int rate =
          last_x_[point.x] + last_y_[point.y] + (*group_.level_costs[position])[0][std::min(level, kEscapeLevel)][0] +
          trellis::escape_cost(level) - rates_.flag(LevelContexts::above(contexts_.set(point), 0, 0), true);
      group_.start_mask |= 1 << position;
      group_.start_levels[position] = static_cast<uint8_t>(level);
      group_.start_costs[position] =
          static_cast<uint16_t>(cost + rate + trellis::error_cost(magnitude, 0, level, group_.weight));
    }
  }

  /// Later groups take their contexts from the path that is best now. Costs are brought back towards zero.
  void settle_group(ScanPoint corner, const GroupTrace& trace) {
    const int state = best_state();
    if ((trace.skipped >> state & 1) == 0 && costs_[state] < unstarted_cost_) {
      coded_groups_.add(corner);
      const PlaneView<uint8_t> levels =
          PlaneView<uint8_t>{context_levels_.data(), context_stride()}.at(corner.x, corner.y);
#pragma GCC unroll 16
      for (int i = 0; i < kGroupSize; ++i)
        levels(kGroupScan[i].x, kGroupScan[i].y) = i <= trace.first ? trace.decisions.levels[i][state] : 0;
    }
    const auto floor = static_cast<uint16_t>(std::min<int64_t>(costs_[state], unstarted_cost_));
    unstarted_cost_ -= floor;
    for (uint16_t& cost : costs_) cost = static_cast<uint16_t>(cost == trellis::kDead ? cost : cost - floor);
  }

  /// Collects the levels of the path that ends in a state.
  Quantised trace_back(int state, int last_group, std::vector<Level>& levels) const {
    const int64_t cost_change = costs_[state] - unstarted_cost_;
    const int quantiser_mask = group_.two_quantisers ? 1 : 0;
    std::array<Level, kMaxCoefficients + 1> found;
    int count = 0;
    bool started = false;
    for (int index = 0; index <= last_group && !started; ++index) {
      const GroupTrace& trace = traces_[index];
      if ((trace.skipped >> state & 1) != 0) continue;
      const int path = state;
      for (int i = 0; i <= trace.first && !started; ++i) {
        const int level = trace.decisions.levels[i][path];
        started = (trace.decisions.started[i] >> state & 1) != 0;
        state = static_cast<int>(kPreviousStates >> (state * 8 + (level & 1) * 4) & 7);
        found[count] = {static_cast<uint16_t>(index * kGroupSize + i),
                        static_cast<int16_t>(2 * level - (state & quantiser_mask))};
        count += level != 0 ? 1 : 0;
      }
    }

    levels.resize(count);
    int64_t error_change = 0;
    float saved = 0;
    for (int i = 0; i < count; ++i) {
      const Level level = found[count - 1 - i];
      const int coefficient = request_.coefficients[scan_.offsets[level.rank]];
      const int magnitude = trellis::magnitude_of(coefficient, scale_);
      const int folded = trellis::folded(magnitude);
      const int value = level.value + (magnitude - folded) / kHalfStep;
      levels[i] = {level.rank, static_cast<int16_t>(coefficient < 0 ? -value : value)};
      error_change += trellis::zero_cost(folded - level.value * kHalfStep, group_.weight) -
                      trellis::zero_cost(folded, group_.weight);
      const float reconstructed = static_cast<float>(value) * request_.step.half_step();
      saved += reconstructed * (static_cast<float>(2 * std::abs(coefficient)) - reconstructed);
    }
    return {static_cast<float>(cost_change - error_change) / (1 << trellis::kCostBits),
            saved / static_cast<float>(1 << 2 * request_.transform.scale_bits())};
  }

  const QuantiseKernels& kernels_;
  LevelRates& rates_;
  const QuantiserRequest& request_;
  TrellisTraces& traces_;
  int width_;
  const Scan& scan_;
  LevelContexts contexts_;
  const std::array<uint16_t, kMaxFrequencies>& last_x_;
  const std::array<uint16_t, kMaxFrequencies>& last_y_;
  float scale_;
  CodedGroups coded_groups_;
  trellis::Group group_;
  trellis::PathCosts costs_;
  int64_t unstarted_cost_ = 0;
  int costs_diagonal_ = -1;
  std::array<uint8_t, (kMaxFrequencies + 3) * (kMaxFrequencies + kGroupSide)> context_levels_;
};

}  // namespace

Quantised search_trellis(const QuantiseKernels& kernels, LevelRates& rates, const QuantiserRequest& request,
                         bool two_quantisers, int last, TrellisTraces& traces, std::vector<Level>& levels) {
  return TrellisSearch(kernels, rates, request, two_quantisers, traces).run(last, levels);
}

}  // namespace zoe
