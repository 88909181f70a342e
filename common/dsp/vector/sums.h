#pragma once

#include "common/dsp/vector/operations.h"

/// Operations that combine the lanes of a vector, and sums of absolute differences (SADs).
namespace zoe::ZOE_LEVEL {

/// The sum of each pair of bytes or of words, in lanes of twice the size.
template <class V>
auto sum_pairs(V vector) = delete;

/// The sum of each pair of lanes of `a`, then of `b`.
template <class V>
V sum_pairs(V a, V b) {
  return shuffle(a, b, [](int i) { return 2 * i; }) + shuffle(a, b, [](int i) { return 2 * i + 1; });
}

/// The sum of a vector's parts.
template <class V>
auto sum_parts(V vector) {
  if constexpr (sizeof(V) == 16) {
    return vector;
  } else {
    return sum_parts(low_half(vector) + high_half(vector));
  }
}

template <class V>
uint32_t sum_lanes(V ints) {
  Ints<4> sum = sum_parts(ints);
  sum += shuffle(sum, [](int i) { return i ^ 2; });
  sum += shuffle(sum, [](int i) { return i ^ 1; });
  return sum[0];
}

/// Within each part: the sum of the lanes of each of four vectors.
template <class V>
V sum_within_parts(const std::array<V, 4>& ints) {
  const auto merge = [](V a, V b) { return zip_low(a, b) + zip_high(a, b); };
  return merge(merge(ints[0], ints[2]), merge(ints[1], ints[3]));
}

/// sum_lanes() of four vectors at once.
template <class V>
Ints<4> sum_lanes(const std::array<V, 4>& ints) {
  return sum_parts(sum_within_parts(ints));
}

template <class V>
int largest_lane(V words) {
  static_assert(sizeof(V) == 16);
  unroll<3>([&]<int Bit>(Constant<Bit>) { words = max(words, shuffle(words, [](int i) { return i ^ 1 << Bit; })); });
  return words[0];
}

/// Lanes that add up to the sum of the larger word of each pair, in up to 8 vectors. Words are from 0 to 8191.
template <class V, size_t Count>
auto sum_larger_of_pairs(const std::array<V, Count>& words) {
  V sum{};
  unroll<Count>([&](int i) { sum += max(words[i], as<int16_t>(as<uint32_t>(words[i]) >> 16)); });
  return as<int32_t>(sum) & 0xffff;
}

/// Starts a sum for add_sads() over vectors of pixels of type V. There is room in it for 32 of them.
template <class V>
auto no_sads() {
  return as<int16_t>(V{});
}

/// Adds the SAD of two vectors of bytes or of words, spread over the lanes in any way.
template <class Sads, class V>
Sads add_sads(Sads sads, V a, V b) {
  if constexpr (sizeof(LaneOf<V>) == 1) {
    return sads + sum_pairs(distance(a, b));
  } else {
    return sads + distance(a, b);
  }
}

/// Lanes of 32 bits that have the same sum.
template <class V>
auto to_ints(V partial_sums) {
  if constexpr (sizeof(LaneOf<V>) == 2) {
    return sum_pairs(partial_sums);
  } else {
    return partial_sums;
  }
}

/// Only where kHasSlidingSads. Parts that add up to the SADs of 16 pixels at 8 positions, from `reference` on.
template <class Pixel>
auto sliding_sads(const Pixel* pixels, const Pixel* reference) = delete;

template <class Pixel>
constexpr bool kHasSlidingSads = requires(const Pixel* pixels) { sliding_sads(pixels, pixels); };

}  // namespace zoe::ZOE_LEVEL
