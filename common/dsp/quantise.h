#pragma once

#include <array>
#include <cstdint>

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

  /// Extends the best path to each state through a group. Each path has its own neighbourhoods within the group.
  void (*search_group)(const trellis::Group& group, trellis::PathCosts& costs, trellis::Decisions& decisions);
};

}  // namespace zoe
