#include "encoder/decide/quantiser.h"

#include <limits>

#include "common/knob.h"

namespace zoe {
namespace {

constexpr int kHalfStep = 1 << trellis::kFractionBits;

/// The state before each, by the parity of the level between them.
constexpr auto kPreviousState = [] {
  std::array<std::array<uint8_t, 2>, kTrellisStates> previous{};
  for (uint8_t state = 0; state < kTrellisStates; ++state) {
    for (int parity = 0; parity < 2; ++parity) previous[kNextState[state][parity]][parity] = state;
  }
  return previous;
}();

/// The quantisers repeat every four half steps, so a large magnitude can stand in for any larger one.
constexpr int folded(int magnitude) {
  constexpr int kPeriod = 4 * kHalfStep;
  return std::min(magnitude, trellis::kMaxMagnitude + 1 - kPeriod + (magnitude & (kPeriod - 1)));
}

float error_saved(const QuantiserRequest& request, QuantiserStep step, const Scan& scan, const std::vector<Level>& levels) {
  int64_t saved = 0;
  for (const Level level : levels) {
    const int value = step.dequantise(level.value);
    saved += int64_t{value} * (2 * request.coefficients[scan.offsets[level.rank]] - value);
  }
  return static_cast<float>(saved) / static_cast<float>(1 << 2 * request.transform.scale_bits());
}

}  // namespace

/// The Viterbi algorithm over one transform. Beside the paths of the eight states runs the path that has no level yet,
/// from which the others branch off.
class Quantiser::TrellisSearch {
 public:
  TrellisSearch(Quantiser& quantiser, const QuantiserRequest& request, QuantiserStep step, const Scan& scan)
      : quantiser_(quantiser),
        rates_(quantiser.rates_),
        request_(request),
        scan_(scan),
        contexts_(request.transform.size, request.chroma),
        last_x_(rates_.last_position(contexts_.last_position(0, request.transform.size.width), request.transform.size.width)),
        last_y_(rates_.last_position(contexts_.last_position(1, request.transform.size.height), request.transform.size.height)),
        neighbourhoods_(request.transform.frequencies()),
        scale_(kHalfStep / step.half_step()) {
    const float half_step = step.half_step() / static_cast<float>(1 << request.transform.scale_bits());
    constexpr int kWeightScale = 1 << (16 + trellis::kCostBits - 2 * trellis::kFractionBits);
    group_.weight = static_cast<uint16_t>(std::clamp(half_step * half_step * request.error_weight * kWeightScale * KNOB(rdoq_weight, 1), 64.0F, 16000.0F));
    group_.two_quantisers = quantiser.trellis_coded_;
    costs_.fill(trellis::kDead);
  }

  /// Returns the rate of the levels in bits.
  float run(int last, std::vector<Level>& levels) {
    for (int group = last / kGroupSize; group >= 0; --group) search_group(group, std::min(last - group * kGroupSize, kGroupSize - 1), group == last / kGroupSize);
    const int state = best_state();
    if (costs_[state] >= unstarted_cost_) return 0;
    const int64_t error_change = trace_back(state, last / kGroupSize, levels);
    return static_cast<float>(costs_[state] - unstarted_cost_ - error_change) / (1 << trellis::kCostBits);
  }

 private:
  int best_state() const {
    int best = std::numeric_limits<int>::max();
    for (int state = 0; state < kTrellisStates; ++state) best = std::min(best, costs_[state] * kTrellisStates + state);
    return best % kTrellisStates;
  }
  int magnitude_at(int rank) const {
    constexpr float kLargest = (2 * kMaxLevel - 4) * kHalfStep;
    return static_cast<int>(std::min(static_cast<float>(std::abs(request_.coefficients[scan_.offsets[rank]])) * scale_, kLargest));
  }
  int zero_cost(int magnitude) const { return static_cast<int>((int64_t{magnitude * magnitude} * group_.weight) >> 16); }
  void add_to_all(int cost) {
    for (uint16_t& path : costs_) path = static_cast<uint16_t>(std::min(path + cost, trellis::kDead));
  }

  void search_group(int index, int first, bool is_last_group) {
    GroupTrace& trace = quantiser_.traces_[index];
    const int start = index * kGroupSize;
    int largest = 0;
    group_.magnitudes = {};
    for (int i = 0; i <= first; ++i) {
      group_.magnitudes[i] = static_cast<uint16_t>(folded(magnitude_at(start + i)));
      largest = std::max<int>(largest, group_.magnitudes[i]);
    }
    const bool is_flagged = index > 0 && !is_last_group;
    const int flag_context = contexts_.group_coded(coded_groups_, scan_.points[start]);
    if (is_flagged && largest < KNOB(group_thr, 1.2) * kHalfStep) {
      trace.skipped = 0xff;
      add_to_all(rates_.flag(flag_context, false));
      return;
    }

    trace.first = group_.first = first;
    trace.magnitudes = group_.magnitudes;
    const int all_zero_cost = prepare_group(start);
    const trellis::PathCosts before = costs_;
    if (is_flagged) add_to_all(rates_.flag(flag_context, true));
    quantiser_.kernels_.search_group(group_, costs_, trace.decisions);
    trace.skipped = 0;
    if (is_flagged) {
      const int skip_cost = all_zero_cost + rates_.flag(flag_context, false);
      for (int state = 0; state < kTrellisStates; ++state) {
        const int cost = before[state] + skip_cost;
        trace.skipped |= (cost < costs_[state] ? 1 : 0) << state;
        costs_[state] = static_cast<uint16_t>(std::min<int>(cost, costs_[state]));
      }
    }
    unstarted_cost_ += all_zero_cost;
    if (index > 0) settle_group(start, trace);
  }

  /// Returns the cost of the error if the group has no levels.
  int prepare_group(int start) {
    int zeroed = 0;
    group_.start_mask = 0;
    for (int i = group_.first; i >= 0; --i) {
      const ScanPoint point = scan_.points[start + i];
      const int magnitude = group_.magnitudes[i];
      const int set = contexts_.set(point);
      if (set != current_set_) {
        current_set_ = set;
        current_costs_ = &rates_.levels(set);
      }
      group_.level_costs[i] = current_costs_;
      group_.neighbourhoods[i] = static_cast<uint8_t>(neighbourhoods_.at(point));
      // Past this lead, the paths that have started cannot be caught up with.
      constexpr int kHopeless = 100 << trellis::kCostBits;
      if (magnitude > KNOB(last_thr, 1.3) * kHalfStep && unstarted_cost_ + zeroed < kHopeless) offer_start(i, point, set, unstarted_cost_ + zeroed);
      zeroed += zero_cost(magnitude);
    }
    return zeroed;
  }

  void offer_start(int position, ScanPoint point, int set, int64_t cost_so_far) {
    const int magnitude = group_.magnitudes[position];
    const int level = std::max((magnitude + kHalfStep * 7 / 8) / (2 * kHalfStep), 1);
    const int rate = last_x_[point.x] + last_y_[point.y] + (*current_costs_)[0][std::min(level, kEscapeLevel)][0] + trellis::escape_cost(level) -
                     rates_.flag(LevelContexts::above(set, 0, 0), true);
    group_.start_mask |= 1 << position;
    group_.start_levels[position] = static_cast<uint8_t>(level);
    group_.start_costs[position] = static_cast<uint16_t>(cost_so_far + rate + trellis::error_cost(magnitude, 0, level, group_.weight));
  }

  /// Later groups take their contexts from the path that is best now. Costs are brought back towards zero.
  void settle_group(int start, const GroupTrace& trace) {
    const int state = best_state();
    if ((trace.skipped >> state & 1) == 0) {
      coded_groups_.add(scan_.points[start]);
      for (int i = 0; i <= trace.first; ++i) {
        if (const int level = trace.decisions.levels[i][state]; level != 0) neighbourhoods_.add(scan_.points[start + i], level);
      }
    }
    const auto floor = static_cast<int>(std::min<int64_t>(costs_[state], unstarted_cost_));
    unstarted_cost_ -= floor;
    for (uint16_t& cost : costs_) cost = static_cast<uint16_t>(cost == trellis::kDead ? cost : cost - floor);
  }

  /// Collects the levels of the path that ends in a state. Returns how much they change the cost of the error.
  int64_t trace_back(int state, int last_group, std::vector<Level>& levels) const {
    std::array<Level, kMaxCoefficients + 1> found;
    int count = 0;
    bool started = false;
    for (int index = 0; index <= last_group && !started; ++index) {
      const GroupTrace& trace = quantiser_.traces_[index];
      if ((trace.skipped >> state & 1) != 0) continue;
      const int path = state;
      for (int i = 0; i <= trace.first && !started; ++i) {
        const int level = trace.decisions.levels[i][path];
        found[count] = {static_cast<uint16_t>(index * kGroupSize + i), static_cast<int16_t>(level)};
        count += level != 0 ? 1 : 0;
        started = (trace.decisions.started[i] >> state & 1) != 0;
        state = kPreviousState[state][level & 1];
      }
    }
    return to_half_steps({found.data(), static_cast<size_t>(count)}, levels);
  }

  /// Runs the states forwards as the decoder will, so that the two agree whatever the search did.
  int64_t to_half_steps(std::span<const Level> found, std::vector<Level>& levels) const {
    levels.resize(found.size());
    int64_t error_change = 0;
    int state = 0;
    int rank = found.empty() ? 0 : found.back().rank;
    for (size_t i = 0; i < found.size(); ++i) {
      const Level level = found[found.size() - 1 - i];
      if (quantiser_.trellis_coded_) {
        // A group without levels is skipped whole, and leaves the state alone.
        int zeros = rank - level.rank;
        if (i > 0) zeros -= std::max((rank + 1) / kGroupSize - level.rank / kGroupSize - 1, 0) * kGroupSize;
        for (; zeros > 0; --zeros) state = kNextState[state][0];
      }
      const int quantiser = state & 1;
      const int magnitude = quantiser_.traces_[level.rank / kGroupSize].magnitudes[level.rank % kGroupSize];
      const int unfolded = magnitude < trellis::kMaxMagnitude - 4 * kHalfStep ? 0 : (magnitude_at(level.rank) - magnitude) / kHalfStep;
      const int value = 2 * level.value - quantiser + unfolded;
      levels[i] = {level.rank, static_cast<int16_t>(request_.coefficients[scan_.offsets[level.rank]] < 0 ? -value : value)};
      error_change += trellis::error_cost(magnitude, quantiser, level.value, group_.weight) - zero_cost(magnitude);
      if (quantiser_.trellis_coded_) state = kNextState[state][level.value & 1];
      rank = level.rank - 1;
    }
    return error_change;
  }

  Quantiser& quantiser_;
  LevelRates& rates_;
  const QuantiserRequest& request_;
  const Scan& scan_;
  LevelContexts contexts_;
  const std::array<uint16_t, kMaxFrequencies>& last_x_;
  const std::array<uint16_t, kMaxFrequencies>& last_y_;
  Neighbourhoods neighbourhoods_;
  CodedGroups coded_groups_;
  float scale_;
  trellis::Group group_{};
  trellis::PathCosts costs_;
  int64_t unstarted_cost_ = 0;
  int current_set_ = -1;
  const trellis::LevelCosts* current_costs_ = nullptr;
};

Quantiser::Quantiser(const QuantiseKernels& kernels, ToolSet tools)
    : kernels_(kernels), optimises_(tools.has(Tool::kRdoq)), trellis_coded_(tools.has(Tool::kTrellisQuantiser)) {}

Quantised Quantiser::quantise(const QuantiserRequest& request, std::vector<Level>& levels) {
  levels.clear();
  const QuantiserStep step(request.qp, trellis_coded_, request.transform);
  const Size frequencies = request.transform.frequencies();
  const Scan& scan = scan_of(frequencies);
  const int threshold = static_cast<int>(std::min(step.half_step() * (optimises_ ? KNOB(last_thr, 1.3) : 1.5F), 32766.0F));
  const int last = kernels_.last_above(request.coefficients, scan.ranks.data(), frequencies.area(), threshold);
  if (last < 0) return {};
  if (!optimises_) return quantise_with_dead_zone(request, step, last, levels);
  const float bits = TrellisSearch(*this, request, step, scan).run(last, levels);
  return {bits, error_saved(request, step, scan, levels)};
}

Quantised Quantiser::quantise_with_dead_zone(const QuantiserRequest& request, QuantiserStep step, int last, std::vector<Level>& levels) const {
  constexpr float kRounding = 0.3F;
  const Scan& scan = scan_of(request.transform.frequencies());
  const float scale = 1 / (2 * step.half_step());
  for (int rank = last; rank >= 0; --rank) {
    const int coefficient = request.coefficients[scan.offsets[rank]];
    const int level = std::min(static_cast<int>(static_cast<float>(std::abs(coefficient)) * scale + kRounding), kMaxLevel);
    if (level != 0) levels.push_back({static_cast<uint16_t>(rank), static_cast<int16_t>(coefficient < 0 ? -2 * level : 2 * level)});
  }
  if (levels.empty()) return {};
  BitCounter counter(rates_.contexts());
  Residual residual{.count = static_cast<uint16_t>(levels.size())};
  code_levels(counter, request.transform.size, request.chroma, false, residual, levels);
  return {static_cast<float>(counter.rate()) / kBit, error_saved(request, step, scan, levels)};
}

}  // namespace zoe
