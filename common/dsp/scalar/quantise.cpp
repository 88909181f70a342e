#include <cstdlib>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

int last_above(const int16_t* coefficients, const int16_t* ranks, int count, int threshold) {
  assert(accepts::last_above(count));
  int last = -1;
  for (int i = 0; i < count; ++i) {
    if (std::abs(coefficients[i]) > threshold) last = std::max<int>(last, ranks[i]);
  }
  return last;
}

trellis::GroupSurvey load_group(PlaneView<const int16_t> coefficients, PlaneView<const uint8_t> levels, float scale,
                                int threshold, trellis::Group& group) {
  assert(accepts::load_group(group));
  trellis::GroupSurvey survey{};
  for (int i = 0; i < kGroupSize; ++i) {
    const auto [x, y] = kGroupScan[i];
    const auto magnitude =
        static_cast<uint16_t>(i <= group.first ? trellis::folded(trellis::magnitude_of(coefficients(x, y), scale)) : 0);
    group.magnitudes[i] = magnitude;
    group.neighbourhoods[i] = 0;
    for (const ScanPoint offset : kNeighbourOffsets) group.neighbourhoods[i] += levels(x + offset.x, y + offset.y);
    survey.zero_cost += trellis::zero_cost(magnitude, group.weight);
    survey.largest = std::max(survey.largest, magnitude);
    survey.large_mask |= (magnitude > threshold ? 1 : 0) << i;
  }
  return survey;
}

struct Path {
  int cost = trellis::kDead + 1;
  std::array<uint8_t, kGroupSize> levels{};
};

int neighbourhood(const trellis::Group& group, const Path& path, int position) {
  int sum = group.neighbourhoods[position];
  for (int later = position + 1; later < kGroupSize; ++later) {
    for (const ScanPoint offset : kNeighbourOffsets) {
      const bool is_neighbour = kGroupScan[later].x == kGroupScan[position].x + offset.x &&
                                kGroupScan[later].y == kGroupScan[position].y + offset.y;
      if (is_neighbour) sum += path.levels[later];
    }
  }
  return sum;
}

Path extended(const trellis::Group& group, Path path, int position, int quantiser, int parity) {
  const int magnitude = group.magnitudes[position];
  const int level = trellis::candidate(magnitude, quantiser, parity);
  const auto& costs = (*group.level_costs[position])[quantiser][std::min(level, kEscapeLevel)];
  const int rate = costs[neighbourhood_class(neighbourhood(group, path, position))] + trellis::escape_cost(level);
  path.cost =
      std::min(path.cost + rate + trellis::error_cost(magnitude, quantiser, level, group.weight), trellis::kDead);
  path.levels[position] = static_cast<uint8_t>(level);
  return path;
}

void search_group(const trellis::Group& group, trellis::PathCosts& costs, trellis::Decisions& decisions) {
  assert(accepts::search_group(group));
  std::array<Path, kTrellisStates> paths;
  for (int state = 0; state < kTrellisStates; ++state) paths[state].cost = costs[state];
  for (int position = group.first; position >= 0; --position) {
    std::array<Path, kTrellisStates> next;
    decisions.odd[position] = 0;
    decisions.started[position] = 0;
    for (int parity = 0; parity < 2; ++parity) {
      for (int state = 0; state < kTrellisStates; ++state) {
        const Path path = extended(group, paths[state], position, group.two_quantisers ? state & 1 : 0, parity);
        const int target = kNextState[state][parity];
        if (path.cost >= next[target].cost) continue;
        next[target] = path;
        decisions.odd[position] |= parity << target;
      }
    }
    if ((group.start_mask >> position & 1) != 0) {
      const int target = kNextState[0][group.start_levels[position] & 1];
      if (group.start_costs[position] < next[target].cost) {
        next[target] = {.cost = group.start_costs[position]};
        next[target].levels[position] = group.start_levels[position];
        decisions.started[position] = 1 << target;
      }
    }
    paths = next;
  }
  for (int state = 0; state < kTrellisStates; ++state) {
    costs[state] = static_cast<uint16_t>(paths[state].cost);
    for (int position = 0; position <= group.first; ++position)
      decisions.levels[position][state] = paths[state].levels[position];
  }
}

}  // namespace

void install(QuantiseKernels& kernels) {
  kernels = {.last_above = last_above, .load_group = load_group, .search_group = search_group};
}

}  // namespace zoe::scalar
