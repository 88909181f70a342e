#pragma once

#include "common/dsp/vector/vector.h"

/// What the operators cannot say, for vectors of every width.
namespace zoe::ZOE_LEVEL {

/// Returns, as lanes of type `Lane`, the result of the form of an intrinsic that suits the vector type V.
#define ZOE_RETURN_INTRINSIC(Lane, name, ...)    \
  if constexpr (sizeof(V) == 16) {               \
    return as<Lane>(_mm_##name(__VA_ARGS__));    \
  } else if constexpr (sizeof(V) == 32) {        \
    return as<Lane>(_mm256_##name(__VA_ARGS__)); \
  } else {                                       \
    return as<Lane>(_mm512_##name(__VA_ARGS__)); \
  }

/// Defines a function of two vectors, of which the first has lanes of type `Input`.
#define ZOE_BINARY(function, Input, Output, name)      \
  template <class V, class Other>                      \
    requires std::is_same_v<LaneOf<V>, Input>          \
  auto function(V a, Other b) {                        \
    ZOE_RETURN_INTRINSIC(Output, name, raw(a), raw(b)) \
  }

ZOE_BINARY(min, uint8_t, uint8_t, min_epu8)
ZOE_BINARY(max, uint8_t, uint8_t, max_epu8)
ZOE_BINARY(min, int16_t, int16_t, min_epi16)
ZOE_BINARY(max, int16_t, int16_t, max_epi16)
ZOE_BINARY(min, uint16_t, uint16_t, min_epu16)
ZOE_BINARY(min, int32_t, int32_t, min_epi32)
ZOE_BINARY(max, int32_t, int32_t, max_epi32)
ZOE_BINARY(add_saturated, uint8_t, uint8_t, adds_epu8)
ZOE_BINARY(add_saturated, int16_t, int16_t, adds_epi16)
ZOE_BINARY(add_saturated, uint16_t, uint16_t, adds_epu16)
ZOE_BINARY(subtract_saturated, uint8_t, uint8_t, subs_epu8)
ZOE_BINARY(subtract_saturated, uint16_t, uint16_t, subs_epu16)
/// (a + b + 1) >> 1
ZOE_BINARY(average, uint16_t, uint16_t, avg_epu16)
/// (a * b) >> 16
ZOE_BINARY(multiply_high, int16_t, int16_t, mulhi_epi16)
ZOE_BINARY(multiply_high, uint16_t, uint16_t, mulhi_epu16)
/// round_shift(a * b, 15)
ZOE_BINARY(multiply_q15, int16_t, int16_t, mulhrs_epi16)
/// The sum of the products in each pair of lanes. The bytes of `b` are signed.
ZOE_BINARY(dot_pairs, uint8_t, int16_t, maddubs_epi16)
ZOE_BINARY(dot_pairs, int16_t, int32_t, madd_epi16)
/// The sum of the absolute differences of each 8 bytes, in every other lane.
ZOE_BINARY(sad_octets, uint8_t, int32_t, sad_epu8)
/// Within each part: the lanes of `a`, then those of `b`, saturated to half their size.
ZOE_BINARY(pack, int16_t, uint8_t, packus_epi16)
ZOE_BINARY(pack, int32_t, int16_t, packs_epi32)
/// Within each part: the lanes of the low or high halves of `a` and `b` in turn.
ZOE_BINARY(zip_low, uint8_t, uint8_t, unpacklo_epi8)
ZOE_BINARY(zip_high, uint8_t, uint8_t, unpackhi_epi8)
ZOE_BINARY(zip_low, int16_t, int16_t, unpacklo_epi16)
ZOE_BINARY(zip_high, int16_t, int16_t, unpackhi_epi16)
ZOE_BINARY(zip_low, int32_t, int32_t, unpacklo_epi32)
ZOE_BINARY(zip_high, int32_t, int32_t, unpackhi_epi32)
ZOE_BINARY(zip_low, int64_t, int64_t, unpacklo_epi64)
ZOE_BINARY(zip_high, int64_t, int64_t, unpackhi_epi64)

template <class V>
V abs(V vector) {
  if constexpr (sizeof(LaneOf<V>) == 2) {
    ZOE_RETURN_INTRINSIC(int16_t, abs_epi16, raw(vector))
  } else {
    ZOE_RETURN_INTRINSIC(int32_t, abs_epi32, raw(vector))
  }
}

/// Within each part: the bytes of `table` that `indices` name, or 0 where an index has its top bit set.
template <class V, class Index>
V look_up(V table, Index indices) {
  ZOE_RETURN_INTRINSIC(LaneOf<V>, shuffle_epi8, raw(table), raw(indices))
}

/// Within each part: the bytes from `Offset` on of `low` followed by `high`.
template <int Offset, class V>
V slide(V low, V high) {
  ZOE_RETURN_INTRINSIC(LaneOf<V>, alignr_epi8, raw(high), raw(low), Offset)
}

/// sum + dot_pairs(a, b)
template <class V, class Factor>
V add_dot_pairs(V sum, Factor a, Factor b) {
  if constexpr (kAvx512) {
    ZOE_RETURN_INTRINSIC(int32_t, dpwssd_epi32, raw(sum), raw(a), raw(b))
  } else {
    return sum + dot_pairs(a, b);
  }
}

/// Adds to each lane the products of its four unsigned bytes in `a` and signed bytes in `b`.
template <class V, class A, class B>
V add_dot_quads(V sum, A a, B b) {
  if constexpr (kAvx512) {
    ZOE_RETURN_INTRINSIC(int32_t, dpbusd_epi32, raw(sum), raw(a), raw(b))
  } else {
    return sum + dot_pairs(as<int16_t>(a) & 255, as<int16_t>(b) << 8 >> 8) +
           dot_pairs(as<int16_t>(as<uint16_t>(a) >> 8), as<int16_t>(b) >> 8);
  }
}

#undef ZOE_BINARY
#undef ZOE_RETURN_INTRINSIC

template <class V>
V clamp(V vector, V low, V high) {
  return min(max(vector, low), high);
}

/// round_shift() of each word.
template <int Shift, class V>
V round_words(V words) {
  if constexpr (Shift == 0) {
    return words;
  } else {
    return multiply_q15(words, splat<V>(1 << (15 - Shift)));
  }
}

/// The even lanes of `even` and the odd lanes of `odd`.
template <class V>
V alternate(V even, V odd) {
  return shuffle(even, odd, [](int lane) { return lane + lane % 2 * kLanesOf<V>; });
}

/// The lanes of `a`, then those of `b`, saturated to half their size.
template <class V>
auto pack_in_order(V a, V b) {
  constexpr int kParts = sizeof(V) / 16;
  const auto packed = pack(a, b);
  return as<LaneOf<decltype(packed)>>(shuffle(raw(packed), [](int i) { return i % kParts * 2 + i / kParts; }));
}

/// The lanes of `a` and `b` in turn, saturated to words.
template <class V>
auto pack_in_turn(V a, V b) {
  return shuffle(pack(a, b), [](int i) { return i / 8 * 8 + i % 8 / 2 + i % 2 * 4; });
}

/// Zips the first half of the vectors with the second, `Rounds` times. If the same part of each vector, taken in turn,
/// holds a matrix of 2^Rounds rows, this transposes it.
template <int Rounds, class V, size_t Count>
std::array<V, Count> transpose(const std::array<V, Count>& vectors) {
  if constexpr (Rounds == 0) {
    return vectors;
  } else {
    return transpose<Rounds - 1>(array_of<Count>([&](int i) {
      const V a = vectors[i / 2];
      const V b = vectors[i / 2 + Count / 2];
      return i % 2 == 0 ? zip_low(a, b) : zip_high(a, b);
    }));
  }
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
  const auto merge = [](auto a, auto b) { return zip_low(a, b) + zip_high(a, b); };
  return merge(merge(ints[0], ints[2]), merge(ints[1], ints[3]));
}

/// sum_lanes() of four vectors at once.
template <class V>
Ints<4> sum_lanes(const std::array<V, 4>& ints) {
  return sum_parts(sum_within_parts(ints));
}

/// The sum of each pair of words.
template <class V>
auto sum_pairs(V words) {
  return dot_pairs(words, splat<V>(1));
}

}  // namespace zoe::ZOE_LEVEL
