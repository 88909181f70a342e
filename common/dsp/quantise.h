#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "common/plane_view.h"

namespace zoe {

/// Coefficients are scanned and flagged in groups of 4x4.
inline constexpr int kGroupSide = 4;
inline constexpr int kGroupSize = kGroupSide * kGroupSide;

struct ScanPoint {
  uint8_t x;
  uint8_t y;
};

/// The order within a group: up each diagonal in turn. Coding runs through it backwards.
inline constexpr std::array<ScanPoint, kGroupSize> kGroupScan{{{0, 0},
                                                               {0, 1},
                                                               {1, 0},
                                                               {0, 2},
                                                               {1, 1},
                                                               {2, 0},
                                                               {0, 3},
                                                               {1, 2},
                                                               {2, 1},
                                                               {3, 0},
                                                               {1, 3},
                                                               {2, 2},
                                                               {3, 1},
                                                               {2, 3},
                                                               {3, 2},
                                                               {3, 3}}};

/// A coefficient's neighbourhood is the sum of the levels at these offsets, all of which are coded before it.
inline constexpr std::array<ScanPoint, 5> kNeighbourOffsets{{{1, 0}, {2, 0}, {0, 1}, {0, 2}, {1, 1}}};
/// The most that one level adds to a neighbourhood, so that the sum fits a byte.
inline constexpr int kMaxNeighbourLevel = 50;

inline constexpr int kNeighbourhoodClasses = 8;
inline constexpr std::array<uint8_t, 16> kNeighbourhoodClassTable{0, 1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 6, 6, 7};
constexpr int neighbourhood_class(int neighbourhood) {
  return kNeighbourhoodClassTable[neighbourhood < 15 ? neighbourhood : 15];
}

/// Trellis-coded quantisation switches between two quantisers. With a unit of half a step, quantiser 0 has the values
/// 0, 2, 4... and quantiser 1 has 0, 1, 3... A state's lowest bit is its quantiser; a level's parity picks the next.
inline constexpr int kTrellisStates = 8;
inline constexpr std::array<std::array<uint8_t, 2>, kTrellisStates> kNextState{
    {{0, 2}, {5, 7}, {1, 3}, {6, 4}, {2, 0}, {4, 6}, {3, 1}, {7, 5}}};

/// Levels from this one up are coded as an escape.
inline constexpr int kEscapeLevel = 4;

namespace trellis {

inline constexpr int kCostBits = 6;         ///< Costs are in 1/64 bit,
inline constexpr int kDead = 65535;         ///< and saturate here.
inline constexpr int kFractionBits = 6;     ///< Magnitudes are in 1/64 of half a step,
inline constexpr int kMaxMagnitude = 4095;  ///< and at most this.

/// A coefficient's magnitude in those units, short of what would make too large a level.
inline constexpr int kLargestMagnitude = 32760 << kFractionBits;
inline int magnitude_of(int coefficient, float scale) {
  return std::min(static_cast<int>(static_cast<float>(std::abs(coefficient)) * scale), kLargestMagnitude);
}

/// The quantisers repeat every four half steps, so a large magnitude can stand in for any larger one.
inline constexpr int kPeriod = 4 << kFractionBits;
constexpr int folded(int magnitude) {
  return std::min(magnitude, kMaxMagnitude + 1 - kPeriod + (magnitude & (kPeriod - 1)));
}

/// The cost of leaving an error of this magnitude, with a weight of up to 16000 in 1/65536.
constexpr int zero_cost(int magnitude, int weight) { return (magnitude * magnitude >> 7) * weight >> 9; }

/// The level of the given parity to try for a magnitude.
constexpr int candidate(int magnitude, int quantiser, int parity) {
  const int below = (magnitude + (quantiser << kFractionBits)) >> (kFractionBits + 1);
  if (parity == 1) return below | 1;
  return magnitude < 2 << kFractionBits ? 0 : (below + 1) & ~1;
}

/// The cost of the error that a level leaves, with a weight in 1/65536.
constexpr int error_cost(int magnitude, int quantiser, int level, int weight) {
  const int error = magnitude - (level == 0 ? 0 : (2 * level - quantiser) << kFractionBits);
  return (error * error * weight) >> 16;
}

/// A rough cost of an escape's remainder: 1.5 bits, then half a bit a level at first and an eighth later on.
constexpr int escape_cost(int level) {
  const int remainder = level - kEscapeLevel;
  return remainder < 0 ? 0 : 96 + 8 * remainder + 24 * (remainder < 8 ? remainder : 8);
}

/// The cost of a level and its sign, by quantiser, level up to the escape, and neighbourhood class.
struct alignas(16) LevelCosts
    : std::array<std::array<std::array<uint16_t, kNeighbourhoodClasses>, kEscapeLevel + 1>, 2> {};

/// One group of coefficients, with each array in scan order.
struct alignas(32) Group {
  std::array<uint16_t, kGroupSize> magnitudes;
  std::array<uint8_t, kGroupSize> neighbourhoods;  ///< From the levels of other groups only.
  /// Where the block's last level may be: the cost of a path that starts there, and that level (below 33).
  std::array<uint8_t, kGroupSize> start_levels;
  std::array<uint16_t, kGroupSize> start_costs;
  std::array<const LevelCosts*, kGroupSize> level_costs;
  uint16_t start_mask;  ///< A bit for each position at which a path may start.
  uint16_t weight;      ///< For error_cost().
  int first;            ///< The position to begin with; the search runs down to 0.
  bool two_quantisers;  ///< If not, every state uses quantiser 0, which is plain rate-distortion quantisation.
};

/// What is seen of a group at a glance.
struct GroupSurvey {
  int zero_cost;  ///< Of all its magnitudes.
  uint16_t largest;
  uint16_t large_mask;  ///< A bit for each position whose magnitude is over the threshold.

  bool operator==(const GroupSurvey&) const = default;
};

/// For each state, the cost of the best path that leads to it.
struct alignas(16) PathCosts : std::array<uint16_t, kTrellisStates> {};

/// How the best paths went through a group. Only the entries up to Group::first are set.
struct alignas(32) Decisions {
  /// For each position and each state at the group's end, the level on that state's path.
  std::array<std::array<uint8_t, kTrellisStates>, kGroupSize> levels;
  /// For each position, a bit for each state after it: the path came by an odd level; the path starts here.
  std::array<uint8_t, kGroupSize> odd;
  std::array<uint8_t, kGroupSize> started;
};

}  // namespace trellis

struct QuantiseKernels {
  /// The highest rank among coefficients whose magnitude exceeds `threshold`, or -1. `count` is a multiple of 16.
  int (*last_above)(const int16_t* coefficients, const int16_t* ranks, int count, int threshold);

  /// Sets a group's magnitudes, which are 0 past its `first`, and its neighbourhoods; `first` and `weight` are read.
  /// `levels` has those of the other groups, up to 32, and zeros for this one; 8 are read from each of 6 rows.
  trellis::GroupSurvey (*load_group)(PlaneView<const int16_t> coefficients, PlaneView<const uint8_t> levels,
                                     float scale, int threshold, trellis::Group& group);

  /// Extends the best path to each state through a group. Each path has its own neighbourhoods within the group.
  void (*search_group)(const trellis::Group& group, trellis::PathCosts& costs, trellis::Decisions& decisions);
};

}  // namespace zoe
