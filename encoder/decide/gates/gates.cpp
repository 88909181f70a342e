#include "encoder/decide/gates/gates.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "encoder/decide/gates/trained_gates.h"

namespace zoe {

Clues Clues::transposed() const {
  Clues result = *this;
  result[Clue::kAspect] = -result[Clue::kAspect];
  result[Clue::kTextureDirection] = -result[Clue::kTextureDirection];
  std::swap(result[Clue::kNeighbourCutsAlong], result[Clue::kNeighbourCutsAcross]);
  std::swap(result[Clue::kErrorImbalanceAlong], result[Clue::kErrorImbalanceAcross]);
  std::swap(result[Clue::kGainOfShiftsAlong], result[Clue::kGainOfShiftsAcross]);
  std::swap(result[Clue::kBinaryResultAlong], result[Clue::kBinaryResultAcross]);
  return result;
}

GateNetwork::Units GateNetwork::activations(const Clues& clues) const {
  // Compilers keep a vector of their own in registers, where they would go through memory for an array.
  using Lanes [[gnu::vector_size(16)]] = float;
  Lanes sums[kUnits / 4];
  std::memcpy(sums, biases.data(), sizeof(sums));
  for (int clue = 0; clue < kClues; ++clue) {
#pragma GCC unroll 4
    for (int i = 0; i < kUnits / 4; ++i) {
      Lanes row;
      std::memcpy(&row, &weights[clue][4 * i], sizeof(row));
      sums[i] += row * clues.at(clue);
    }
  }
  for (Lanes& sum : sums) sum = sum > 0 ? sum : 0;
  return std::bit_cast<Units>(sums);
}

float GateNetwork::output(const Units& activations) const {
  std::array<float, 4> sums{};
  for (int unit = 0; unit < kUnits; unit += 4) {
    for (int i = 0; i < 4; ++i) sums[i] += output_weights[unit + i] * activations[unit + i];
  }
  return output_bias + (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

const GateNetwork& trained_network(Gate gate) {
  static const auto kNetworks = [] {
    std::array<float, kTrainedGates.size()> values{};
    std::transform(kTrainedGates.begin(), kTrainedGates.end(), values.begin(),
                   [](int16_t value) { return value * kTrainedGateUnit; });
    return std::bit_cast<std::array<GateNetwork, kGates>>(values);
  }();
  return kNetworks[static_cast<size_t>(gate)];
}

}  // namespace zoe
