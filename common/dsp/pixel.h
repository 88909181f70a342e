#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace zoe {

inline constexpr int kSuperblockSize = 64;
inline constexpr int kSuperblockArea = kSuperblockSize * kSuperblockSize;

template <class Pixel>
inline constexpr int kBitDepth = sizeof(Pixel) == 1 ? 8 : 10;

/// How many more bits than 8 a sample has. Thresholds are stated for 8 bits and shifted by this.
template <class Pixel>
inline constexpr int kExtraBits = kBitDepth<Pixel> - 8;

template <class Pixel>
inline constexpr int16_t kMidGrey = 1 << (kBitDepth<Pixel> - 1);

template <class Pixel>
constexpr Pixel clip_pixel(int value) {
  return static_cast<Pixel>(std::clamp(value, 0, (1 << kBitDepth<Pixel>)-1));
}

constexpr int16_t saturate_int16(int value) { return static_cast<int16_t>(std::clamp(value, -32768, 32767)); }

/// Divides by 2^shift and rounds halves up.
constexpr int round_shift(int value, int shift) { return (value + (1 << shift >> 1)) >> shift; }

/// Rounds down. `value` must be positive.
constexpr int log2_of(int value) { return std::bit_width(static_cast<unsigned>(value)) - 1; }

}  // namespace zoe
