#pragma once

// GCC 12 warns of the vectors that its own intrinsics leave undefined on purpose.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

#include "common/dsp/vector/vector.h"

/// The operations for SSE4.1, AVX2 and AVX-512, whose instructions mostly differ only in width. A template here is
/// chosen over the general one because it has a constraint.
namespace zoe::ZOE_LEVEL {

inline constexpr uint8_t kQuadBias = 128;

template <class V>
concept Register = sizeof(V) >= 16;
template <class V, class Lane>
concept RegisterOf = std::is_same_v<LaneOf<V>, Lane>;

/// The same bits as the type that intrinsics take.
template <class V>
auto raw(V vector) {
  return as<long long>(vector);
}

/// Returns, as lanes of type `Lane`, the result of the form of an intrinsic that suits the vector type V.
#define ZOE_RETURN_INTRINSIC(Lane, name, ...)    \
  if constexpr (sizeof(V) == 16) {               \
    return as<Lane>(_mm_##name(__VA_ARGS__));    \
  } else if constexpr (sizeof(V) == 32) {        \
    return as<Lane>(_mm256_##name(__VA_ARGS__)); \
  } else {                                       \
    return as<Lane>(_mm512_##name(__VA_ARGS__)); \
  }

#define ZOE_UNARY(function, Lane, name)      \
  template <RegisterOf<Lane> V>              \
  V function(V a) {                          \
    ZOE_RETURN_INTRINSIC(Lane, name, raw(a)) \
  }

#define ZOE_BINARY(function, Input, Output, name)      \
  template <RegisterOf<Input> V>                       \
  auto function(V a, V b) {                            \
    ZOE_RETURN_INTRINSIC(Output, name, raw(a), raw(b)) \
  }

ZOE_UNARY(abs, int16_t, abs_epi16)
ZOE_UNARY(abs, int32_t, abs_epi32)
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
ZOE_BINARY(average, uint16_t, uint16_t, avg_epu16)
ZOE_BINARY(multiply_high, uint16_t, uint16_t, mulhi_epu16)
ZOE_BINARY(multiply_q15, int16_t, int16_t, mulhrs_epi16)
ZOE_BINARY(dot_pairs, uint8_t, int16_t, maddubs_epi16)
ZOE_BINARY(dot_pairs, int16_t, int32_t, madd_epi16)
ZOE_BINARY(sad_octets, uint8_t, int32_t, sad_epu8)
ZOE_BINARY(pack, int16_t, uint8_t, packus_epi16)
ZOE_BINARY(pack, int32_t, int16_t, packs_epi32)
ZOE_BINARY(look_up_bytes, uint8_t, uint8_t, shuffle_epi8)
ZOE_BINARY(zip_low, uint8_t, uint8_t, unpacklo_epi8)
ZOE_BINARY(zip_high, uint8_t, uint8_t, unpackhi_epi8)
ZOE_BINARY(zip_low, int16_t, int16_t, unpacklo_epi16)
ZOE_BINARY(zip_high, int16_t, int16_t, unpackhi_epi16)
ZOE_BINARY(zip_low, int32_t, int32_t, unpacklo_epi32)
ZOE_BINARY(zip_high, int32_t, int32_t, unpackhi_epi32)
ZOE_BINARY(zip_low, int64_t, int64_t, unpacklo_epi64)
ZOE_BINARY(zip_high, int64_t, int64_t, unpackhi_epi64)

template <Register V>
V multiply_q15_down(V a, V b) {
  ZOE_RETURN_INTRINSIC(int16_t, mulhi_epi16, raw(a * 2), raw(b))
}

// Moving lanes.

template <int Offset, Register V>
V slide(V low, V high) {
  ZOE_RETURN_INTRINSIC(LaneOf<V>, alignr_epi8, raw(high), raw(low), Offset)
}

/// AVX2 cannot move single words between parts. So bring in the pairs that hold the words which must enter each part,
/// and put those words at its ends.
template <int Width, int Step, class V>
  requires(kByteLanes == 32 && Width * sizeof(LaneOf<V>) == 32)
V beside(V row) {
  const V pairs = as<int16_t>(shuffle(as<int32_t>(row), [](int i) { return std::array{4, 0, 0, 0, 7, 3, 3, 3}[i]; }));
  const V ends =
      shuffle(pairs, [](int i) { return std::array{0, 1, 2, 3, 4, 5, 6, 6, 9, 9, 10, 11, 12, 13, 14, 15}[i]; });
  return Step > 0 ? slide<2>(row, ends) : slide<14>(ends, row);
}

template <Register V>
auto high_half(V vector) {
  if constexpr (sizeof(V) == 32) {
    return as<LaneOf<V>>(_mm256_extracti128_si256(raw(vector), 1));
  } else {
    return as<LaneOf<V>>(_mm512_extracti64x4_epi64(raw(vector), 1));
  }
}

template <Register V>
auto join(V low, V high) {
  if constexpr (sizeof(V) == 16) {
    return as<LaneOf<V>>(_mm256_inserti128_si256(_mm256_castsi128_si256(raw(low)), raw(high), 1));
  } else {
    return as<LaneOf<V>>(_mm512_inserti64x4(_mm512_castsi256_si512(raw(low)), raw(high), 1));
  }
}

template <int Lanes, Register V>
Words<Lanes> widen(V bytes) {
  if constexpr (Lanes == 8) {
    return as<int16_t>(_mm_cvtepu8_epi16(raw(bytes)));
  } else if constexpr (Lanes == 16) {
    return as<int16_t>(_mm256_cvtepu8_epi16(raw(bytes)));
  } else {
    return as<int16_t>(_mm512_cvtepu8_epi16(raw(bytes)));
  }
}

template <class V, int Count>
  requires(Count >= 16 && Count < sizeof(V))
V broadcast(const void* address) {
  if constexpr (sizeof(V) == 32) {
    return as<LaneOf<V>>(_mm256_broadcastsi128_si256(raw(load<Bytes<Count>>(address))));
  } else if constexpr (Count == 16) {
    return as<LaneOf<V>>(_mm512_broadcast_i32x4(raw(load<Bytes<Count>>(address))));
  } else {
    return as<LaneOf<V>>(_mm512_broadcast_i64x4(raw(load<Bytes<Count>>(address))));
  }
}

template <Register V>
V pinned(V constant) {
  asm("" : "+x"(constant));
  return constant;
}

// Masks.

template <Register V>
bool any(V mask) {
  if constexpr (sizeof(V) == 16) {
    return _mm_testz_si128(raw(mask), raw(mask)) == 0;
  } else {
    return _mm256_testz_si256(raw(mask), raw(mask)) == 0;
  }
}

template <Register V>
uint32_t lane_bits(V first, V second) {
  if constexpr (sizeof(V) == 16) {
    return _mm_movemask_epi8(_mm_packs_epi16(raw(first), raw(second)));
  } else {
    const auto packed = raw(_mm256_packs_epi16(raw(first), raw(second)));
    return _mm256_movemask_epi8(shuffle(packed, [](int i) { return i % 2 * 2 + i / 2; }));
  }
}

template <Register V>
uint32_t lane_bits(V mask) {
  if constexpr (sizeof(V) == 16) {
    return lane_bits(mask, mask) & 0xff;
  } else if constexpr (sizeof(V) == 32) {
    return lane_bits(low_half(mask), high_half(mask));
  } else {
    return _mm512_movepi16_mask(raw(mask));
  }
}

// Sums.

template <Register V>
auto sum_pairs(V vector) {
  return dot_pairs(vector, splat<V>(1));
}

template <Register V>
int largest_lane(V words) {
  if constexpr (sizeof(V) == 16) {
    return static_cast<int16_t>(32767 - as<int16_t>(_mm_minpos_epu16(raw(32767 - words)))[0]);
  } else {
    return largest_lane(max(low_half(words), high_half(words)));
  }
}

template <RegisterOf<uint8_t> V>
auto no_sads() {
  return as<int32_t>(V{});
}

template <class Sads, RegisterOf<uint8_t> V>
Sads add_sads(Sads sads, V a, V b) {
  return sads + sad_octets(a, b);
}

/// An instruction compares 4 pixels at all 8 positions, in each part.
inline auto sliding_sads(const uint8_t* pixels, const uint8_t* reference) {
  const auto window = [&](int start) { return raw(load<Bytes<16>>(reference + start)); };
#if ZOE_VECTOR_BYTES == 16
  const auto row = raw(load<Bytes<16>>(pixels));
  return as<uint16_t>(_mm_mpsadbw_epu8(window(0), row, 0b000)) + as<uint16_t>(_mm_mpsadbw_epu8(window(0), row, 0b101)) +
         as<uint16_t>(_mm_mpsadbw_epu8(window(8), row, 0b010)) + as<uint16_t>(_mm_mpsadbw_epu8(window(8), row, 0b111));
#else
  const auto row = raw(broadcast<Bytes<32>, 16>(pixels));
  const auto windows = join(window(0), window(8));
  return as<uint16_t>(_mm256_mpsadbw_epu8(windows, row, 0b010'000)) +
         as<uint16_t>(_mm256_mpsadbw_epu8(windows, row, 0b111'101));
#endif
}

// Products, by AVX-512 VNNI.

#if ZOE_VECTOR_BYTES == 64
template <class Sums, Register V>
Sums add_dot_pairs(Sums sums, V a, V b) {
  ZOE_RETURN_INTRINSIC(int32_t, dpwssd_epi32, raw(sums), raw(a), raw(b))
}

template <class Sums, Register V>
Sums add_dot_quads(Sums sums, V a, V b) {
  ZOE_RETURN_INTRINSIC(int32_t, dpbusd_epi32, raw(sums), raw(a), raw(b))
}
#endif

#undef ZOE_BINARY
#undef ZOE_UNARY
#undef ZOE_RETURN_INTRINSIC

}  // namespace zoe::ZOE_LEVEL
