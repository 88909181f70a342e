#pragma once

#include <array>
#include <cstdint>

namespace zoe {

/// A description of film grain or sensor noise, from which a decoder makes its like.
struct Grain {
  static constexpr int kReach = 3;
  static constexpr int kUnitWeight = 128;
  static constexpr int kUnitStrength = 8;  ///< A standard deviation of one 8-bit level.
  static constexpr int kBands = 8;

  /// One quadrant of the filter that colours white noise, by distance down and then across.
  using Shape = std::array<std::array<int8_t, kReach + 1>, kReach + 1>;

  uint16_t seed = 0;
  std::array<uint8_t, kBands> luma_strengths{};  ///< From dark to light.
  std::array<uint8_t, 2> chroma_strengths{};
  std::array<Shape, 2> shapes{};  ///< For luma and for chroma.

  bool is_visible() const {
    return luma_strengths != decltype(luma_strengths){} || chroma_strengths != decltype(chroma_strengths){};
  }
  bool operator==(const Grain&) const = default;
};

}  // namespace zoe
