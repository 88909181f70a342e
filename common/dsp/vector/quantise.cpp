#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

[[gnu::flatten]] int last_above(const int16_t* coefficients, const int16_t* ranks, int count, int threshold) {
  assert(accepts::last_above(count));
  using V = Words<kUpTo16Lanes>;
  // Magnitudes less one, so that that of -32768 fits.
  const V bound = splat<V>(std::clamp(threshold, -1, 32768) - 1);
  V last = splat<V>(-1);
  for (int i = 0; i < count; i += kLanesOf<V>) {
    last = max(last, load<V>(ranks + i) | ~(abs(load<V>(coefficients + i)) - 1 > bound));
  }
  return largest_lane(last);
}

/// Where each position of the scan is among a group's rows.
constexpr int raster_index(int position) { return kGroupScan[position].y * kGroupSide + kGroupScan[position].x; }

/// A group is one or two of these.
using GroupWords = Words<kUpTo16Lanes>;
constexpr int kGroupVectors = kGroupSize / kUpTo16Lanes;

std::array<GroupWords, kGroupVectors> read_in_scan_order(PlaneView<const int16_t> coefficients) {
  using T = TileFor<kGroupSide>;
  const auto rows = array_of<kGroupVectors>([&](int i) { return T::read(coefficients.at(0, i * T::kRows)); });
  return array_of<kGroupVectors>([&]<int Index>(Constant<Index>) {
    return shuffle(rows.front(), rows.back(), [](int lane) { return raster_index(Index * T::kLanes + lane); });
  });
}

[[gnu::flatten]] trellis::GroupSurvey load_group(PlaneView<const int16_t> coefficients, PlaneView<const uint8_t> levels,
                                                 float scale, int threshold, trellis::Group& group) {
  assert(accepts::load_group(group));
  using V = GroupWords;
  using Half = Ints<kLanesOf<V> / 2>;
  Bytes<kGroupSize> sums{};
  unroll<kNeighbourOffsets.size()>([&](int i) {
    sums += load_rows<kGroupSide, kGroupSide>(levels.at(kNeighbourOffsets[i].x, kNeighbourOffsets[i].y));
  });
  store(group.neighbourhoods.data(), shuffle(sums, [](int i) { return raster_index(i); }));

  const auto magnitudes_of = [&](Half size) {
    const Half exact = min(convert<int32_t>(convert<float>(size) * scale), splat<Half>(trellis::kLargestMagnitude));
    return min(exact, trellis::kMaxMagnitude + 1 - trellis::kPeriod + (exact & (trellis::kPeriod - 1)));
  };
  const auto zero_cost = [&](Half size) {
    return (dot_pairs(as<int16_t>(size), as<int16_t>(size)) >> 7) * group.weight >> 9;
  };
  const auto in_scan = read_in_scan_order(coefficients);
  Half zero_costs{};
  const auto magnitudes = array_of<kGroupVectors>([&](int index) {
    const V positions = vector_of<V>([&](int lane) { return index * kLanesOf<V> + lane; });
    const V sizes = abs(in_scan[index]) & (positions <= splat<V>(group.first));
    const Half low = magnitudes_of(as<int32_t>(zip_low(sizes, V{})));
    const Half high = magnitudes_of(as<int32_t>(zip_high(sizes, V{})));
    zero_costs += zero_cost(low) + zero_cost(high);
    return pack(low, high);
  });
  unroll<kGroupVectors>([&](int i) { store(&group.magnitudes[i * kLanesOf<V>], magnitudes[i]); });

  const V larger = kGroupVectors == 1 ? magnitudes[0] : max(magnitudes.front(), magnitudes.back());
  const auto large = array_of<kGroupVectors>([&](int i) { return magnitudes[i] > splat<V>(threshold); });
  return {static_cast<int>(sum_lanes(zero_costs)), static_cast<uint16_t>(largest_lane(larger)),
          static_cast<uint16_t>(lane_bits(large))};
}

/// A lane for each state.
using States = Vector<uint16_t, kTrellisStates>;

/// The indices for look_up() that pick one lane of States.
constexpr int pick(int lane) { return 0x0100 + 0x0202 * lane; }

constexpr int predecessor(int target, int parity) {
  int state = 0;
  while (kNextState[state][parity] != target) ++state;
  return state;
}

template <int Parity>
constexpr States kPredecessors = vector_of<States>([](int target) { return pick(predecessor(target, Parity)); });

/// Whether the level at position `coded` is part of the neighbourhood of `position`.
constexpr bool is_neighbour(int coded, int position) {
  bool found = false;
  for (const ScanPoint offset : kNeighbourOffsets) {
    found |= kGroupScan[coded].x == kGroupScan[position].x + offset.x &&
             kGroupScan[coded].y == kGroupScan[position].y + offset.y;
  }
  return found;
}

/// Whether a position's history can be other than zero before the level at `coding` is chosen.
constexpr bool has_history(int position, int coding) {
  bool found = position > coding;
  for (int coded = coding + 1; coded < kGroupSize; ++coded) found |= is_neighbour(coded, position);
  return found;
}

/// All that is known about the levels to try before the search, for every position at once.
struct Candidates {
  template <class T>
  using ByPosition = std::array<T, kGroupSize>;

  /// By parity, position and quantiser: the cost of the error and the escape.
  alignas(32) std::array<ByPosition<std::array<uint16_t, 2>>, 2> costs;
  /// By position, then 2 * quantiser + parity.
  alignas(32) ByPosition<std::array<uint8_t, 4>> levels;
  /// Likewise: where the level's rates start in LevelCosts, in bytes.
  alignas(32) ByPosition<std::array<uint8_t, 4>> rate_offsets;

  // Inlined, its stores would be turned into slow moves of single lanes.
  [[gnu::flatten, gnu::noinline]] explicit Candidates(const trellis::Group& group) {
    using V = Words<kWordLanes>;
    constexpr int kPositions = kWordLanes / 2;
    constexpr int kFraction = trellis::kFractionBits;
    const V quantiser = vector_of<V>([](int i) { return i % 2; }) & splat<V>(group.two_quantisers ? 1 : 0);
    unroll<kGroupSize / kPositions>([&](int index) {
      const int first = index * kPositions;
      const V magnitude = shuffle(broadcast<V, sizeof(V) / 2>(&group.magnitudes[first]), [](int i) { return i / 2; });
      const V below = (magnitude + (quantiser << kFraction)) >> (kFraction + 1);
      const std::array<V, 2> level{(below + 1) & ~1 & (magnitude >= 2 << kFraction), below | 1};
      unroll<2>([&](int parity) {
        const V error = magnitude - (max(2 * level[parity] - quantiser, V{}) << kFraction);
        const V remainder = level[parity] - kEscapeLevel;
        const V escape = (96 + 8 * remainder + 24 * min(remainder, splat<V>(8))) & (remainder >= 0);
        store(&costs[parity][first],
              as<int16_t>(multiply_high(as<uint16_t>(error * error), as<uint16_t>(splat<V>(group.weight)))) + escape);
      });
      const auto offset = [&](V levels_tried) {
        return (quantiser * (kEscapeLevel + 1) + min(levels_tried, splat<V>(kEscapeLevel))) * int16_t{sizeof(States)};
      };
      store(&levels[first], level[0] | level[1] << 8);
      store(&rate_offsets[first], offset(level[0]) | offset(level[1]) << 8);
    });
  }
};

/// The search is one long chain of dependent instructions, so it is unrolled and all its state stays in registers.
class Search {
 public:
  Search(const trellis::Group& group, const Candidates& candidates, States costs)
      : group_(group), candidates_(candidates), costs_(costs), classes_(classes_of(group.first, States{})) {}

  template <int Position>
  void step(trellis::Decisions& decisions) {
    const States by_even = arrivals<0>(Position);
    const States by_odd = arrivals<1>(Position);
    costs_ = min(by_even, by_odd);
    const auto is_even = costs_ == by_even;
    States origins = kPredecessors<1> ^ ((kPredecessors<0> ^ kPredecessors<1>)&as<uint16_t>(is_even));
    // Both ways into a state use the same quantiser. Each level fills both bytes of its lane.
    constexpr auto kOddLevels =
        vector_of<States>([](int target) { return 0x0101 * (predecessor(target, 1) % 2 * 2 + 1); });
    States levels =
        look_up(broadcast<States, 4>(&candidates_.levels[Position]), as<int8_t>(kOddLevels) + as<int8_t>(is_even));
    decisions.odd[Position] = static_cast<uint8_t>(~lane_bits(is_even));

    const bool may_start = (group_.start_mask >> Position & 1) != 0;
    decisions.started[Position] = may_start ? try_start(Position, origins, levels) : 0;

    if constexpr (Position > 0) {
      // Mostly the next neighbourhoods do not hang on this level, and can be classed before the choice is known.
      if (!is_neighbour(Position, Position - 1) && !may_start) {
        classes_ = look_up(classes_of(Position - 1, history_of<Position - 1>()), origins);
        record<Position>(origins, levels);
        return;
      }
    }
    record<Position>(origins, levels);
    if constexpr (Position > 0) classes_ = classes_of(Position - 1, history_of<Position - 1>());
  }

  void finish(trellis::PathCosts& costs, trellis::Decisions& decisions) const {
    store(costs.data(), costs_);
    unroll<kGroupSize / 2>([&](int i) {
      store(&decisions.levels[2 * i],
            shuffle(as<uint8_t>(history_[i]), [](int lane) { return lane % 8 * 2 + lane / 8; }));
    });
  }

 private:
  /// Each state's class, as indices for look_up(). `within_group` has the rest of its neighbourhood in both bytes.
  States classes_of(int position, States within_group) const {
    constexpr auto kTable = vector_of<Bytes<16>>([](int i) { return 2 * kNeighbourhoodClassTable[i]; });
    const Bytes<16> sums = as<uint8_t>(within_group) + group_.neighbourhoods[position];
    return as<uint16_t>(look_up(kTable, min(sums, last_entry_))) | second_byte_;
  }

  template <int Position>
  States history_of() const {
    return look_up(history_[Position / 2], vector_of<Bytes<16>>([](int i) { return i / 2 * 2 + Position % 2; }));
  }

  /// The cost of reaching each state by a level of one parity.
  template <int Parity>
  States arrivals(int position) const {
    const auto rates = [&](int quantiser) {
      const auto* table = reinterpret_cast<const uint8_t*>(group_.level_costs[position]);
      return look_up(load<States>(table + candidates_.rate_offsets[position][2 * quantiser + Parity]), classes_);
    };
    const States known = add_saturated(costs_, broadcast<States, 4>(&candidates_.costs[Parity][position]));
    return look_up(add_saturated(known, alternate(rates(0), rates(1))), kPredecessors<Parity>);
  }

  /// Lets a path start here if that is cheaper. Its origin is no state, which clears its history.
  uint8_t try_start(int position, States& origins, States& levels) {
    const int level = group_.start_levels[position];
    const auto elsewhere = vector_of<States>([](int i) { return i; }) != splat<States>(kNextState[0][level & 1]);
    const States cheapest = min(costs_, splat<States>(group_.start_costs[position]) | as<uint16_t>(elsewhere));
    const auto starts = cheapest != costs_;
    costs_ = cheapest;
    origins |= as<uint16_t>(starts);
    levels = starts ? splat<States>(0x0101 * level) : levels;
    return static_cast<uint8_t>(lane_bits(starts));
  }

  /// Gives each state the history of its origin, and adds the level that led from there.
  template <int Position>
  void record(States origins, States levels) {
    unroll<kGroupSize / 2>([&]<int Index>(Constant<Index>) {
      constexpr auto kBytesWhere = [](auto holds) {
        return (holds(2 * Index) ? 0x00ff : 0) | (holds(2 * Index + 1) ? 0xff00 : 0);
      };
      constexpr uint16_t kUsed = kBytesWhere([](int other) { return has_history(other, Position); });
      constexpr uint16_t kOwn = kBytesWhere([](int other) { return other == Position; });
      constexpr uint16_t kNeighbours = kBytesWhere([](int other) { return is_neighbour(Position, other); });
      States inherited{};
      if constexpr (kUsed != 0) inherited = keep<0xffff ^ kOwn>(look_up(history_[Index], origins));
      history_[Index] = inherited + keep<kOwn | kNeighbours>(levels);
    });
  }

  template <uint16_t Mask>
  States keep(States lanes) const {
    if constexpr (Mask == 0x00ff) return lanes & low_bytes_;
    if constexpr (Mask == 0xff00) return lanes & ~low_bytes_;
    return lanes & Mask;
  }

  const Bytes<16> last_entry_ = pinned(splat<Bytes<16>>(kNeighbourhoodClassTable.size() - 1));
  const States second_byte_ = pinned(splat<States>(0x0100));
  const States low_bytes_ = pinned(splat<States>(0x00ff));
  const trellis::Group& group_;
  const Candidates& candidates_;
  States costs_;
  States classes_;
  /// A byte for each position, two to a lane: its level once it is coded, and until then its neighbourhood so far.
  std::array<States, kGroupSize / 2> history_{};
};

[[gnu::flatten]] void search_group(const trellis::Group& group, trellis::PathCosts& costs,
                                   trellis::Decisions& decisions) {
  assert(accepts::search_group(group));
  const Candidates candidates(group);
  const int first = group.first;
  Search search(group, candidates, load<States>(costs.data()));
  unroll<kGroupSize>([&]<int Index>(Constant<Index>) {
    constexpr int kPosition = kGroupSize - 1 - Index;
    if (kPosition <= first) search.step<kPosition>(decisions);
  });
  search.finish(costs, decisions);
}

}  // namespace

void install_quantise(QuantiseKernels& kernels) {
  kernels = {.last_above = last_above, .load_group = load_group, .search_group = search_group};
}

}  // namespace zoe::ZOE_LEVEL
