#pragma once

#include <array>
#include <cstdint>

/// Most of the mode decision's time would go on choices that lose. So before each costly step a small trained network
/// says how many bits the step can be expected to save, and it is taken only if that is worth its time at the preset's
/// price.
namespace zoe {

enum class Gate : uint8_t { kWhole, kVectors, kWedge, kWarp, kIntra, kTransforms, kQuad, kBinary, kTernary };
inline constexpr int kGates = 9;

/// What is known about a node. Bits and costs are given as logarithms. "Along" is the direction in which a split
/// stacks its parts: down, unless the gate is asked about a vertical split.
enum class Clue : uint8_t {
  kArea,
  kAspect,
  kBinarySplitsLeft,
  kIntraFrame,
  kPyramidLevel,
  kQp,
  kNeighbourCutsAlong,
  kNeighbourCutsAcross,
  kSkippedNeighbours,
  kIntraNeighbours,
  kWarpedNeighbours,
  kLookaheadIntra,
  kLookaheadInter,
  kParentCost,
  kBudget,
  // Of the best whole block so far.
  kCost,
  kLevelBits,
  kSideBits,
  kEstimate,
  kIsIntra,
  kHasOwnVectors,
  kErrorImbalanceAlong,
  kErrorImbalanceAcross,
  kTextureDirection,
  kGainOfShift,
  kGainOfShiftsAlong,
  kGainOfShiftsAcross,
  kGainOfFourShifts,
  // Of the splits tried so far, against the whole block.
  kQuadResult,
  kBinaryResultAlong,
  kBinaryResultAcross,
  kBlocksInBest,
};
inline constexpr int kClues = 32;

struct Clues : std::array<float, kClues> {
  float& operator[](Clue clue) { return array::operator[](static_cast<size_t>(clue)); }
  float operator[](Clue clue) const { return array::operator[](static_cast<size_t>(clue)); }

  /// With along and across exchanged.
  Clues transposed() const;
};

/// One hidden layer of rectified units.
struct GateNetwork {
  static constexpr int kUnits = 16;
  using Units = std::array<float, kUnits>;

  std::array<Units, kClues> weights;
  Units biases;
  Units output_weights;
  float output_bias;

  Units activations(const Clues& clues) const;
  /// The base 2 logarithm of the expected saving in bits.
  float output(const Units& activations) const;
};

const GateNetwork& trained_network(Gate gate);

}  // namespace zoe
