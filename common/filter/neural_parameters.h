#pragma once

#include <array>
#include <cstdint>

namespace zoe {

/// Which network of the neural loop filter a frame uses.
enum class NetworkSize : uint8_t { kNone, kSmall, kLarge };

/// The strengths that a superblock may choose from, in quarters.
inline constexpr std::array<uint8_t, 4> kNeuralStrengths{0, 4, 3, 2};

/// Indices into kNeuralStrengths, for luma and for chroma.
using NeuralChoices = std::array<uint8_t, 2>;

}  // namespace zoe
