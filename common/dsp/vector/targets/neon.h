#pragma once

#include <arm_neon.h>

#include "common/dsp/vector/vector.h"

/// The operations for NEON on AArch64. Its types convert to and from ours by themselves. A function here is chosen over
/// the general one because it names its types.
namespace zoe::ZOE_LEVEL {

inline constexpr uint8_t kQuadBias = 0;

using U8 = Bytes<16>;
using I16 = Words<8>;
using U16 = Vector<uint16_t, 8>;
using I32 = Ints<4>;

// Lane by lane.

inline U8 min(U8 a, U8 b) { return vminq_u8(a, b); }
inline U8 max(U8 a, U8 b) { return vmaxq_u8(a, b); }
inline I16 min(I16 a, I16 b) { return vminq_s16(a, b); }
inline I16 max(I16 a, I16 b) { return vmaxq_s16(a, b); }
inline U16 min(U16 a, U16 b) { return vminq_u16(a, b); }
inline I32 min(I32 a, I32 b) { return vminq_s32(a, b); }
inline I32 max(I32 a, I32 b) { return vmaxq_s32(a, b); }
inline I16 abs(I16 words) { return vabsq_s16(words); }
inline I32 abs(I32 ints) { return vabsq_s32(ints); }
inline I16 distance(I16 a, I16 b) { return vabdq_s16(a, b); }
inline U16 distance(U16 a, U16 b) { return vabdq_u16(a, b); }
inline U8 add_saturated(U8 a, U8 b) { return vqaddq_u8(a, b); }
inline I16 add_saturated(I16 a, I16 b) { return vqaddq_s16(a, b); }
inline U16 add_saturated(U16 a, U16 b) { return vqaddq_u16(a, b); }
inline U8 subtract_saturated(U8 a, U8 b) { return vqsubq_u8(a, b); }
inline U16 average(U16 a, U16 b) { return vrhaddq_u16(a, b); }
inline I16 multiply_q15(I16 a, I16 b) { return vqrdmulhq_s16(a, b); }
inline I16 multiply_q15_down(I16 a, I16 b) { return vqdmulhq_s16(a, b); }

inline U16 multiply_high(U16 a, U16 b) {
  return vuzp2q_u16(as<uint16_t>(vmull_u16(vget_low_u16(a), vget_low_u16(b))), as<uint16_t>(vmull_high_u16(a, b)));
}

template <int Shift>
  requires(Shift > 0)
I16 round_words(I16 words) {
  return vrshrq_n_s16(words, Shift);
}

// Masks.

inline bool any(I16 mask) { return vmaxvq_u32(as<uint32_t>(mask)) != 0; }
inline uint32_t lane_bits(I16 mask) { return vaddvq_u16(as<uint16_t>(mask) & U16{1, 2, 4, 8, 16, 32, 64, 128}); }

inline uint32_t lane_bits(I16 first, I16 second) {
  constexpr U16 kBits{0x0101, 0x0202, 0x0404, 0x0808, 0x1010, 0x2020, 0x4040, 0x8080};
  return vaddvq_u16(as<uint16_t>(vtrn1q_u8(as<uint8_t>(first), as<uint8_t>(second))) & kBits);
}

// Moving lanes and changing their size.

template <int Lanes>
I16 widen(U8 bytes) {
  return as<int16_t>(vmovl_u8(vget_low_u8(bytes)));
}

inline U8 pack(I16 a, I16 b) { return vqmovun_high_s16(vqmovun_s16(a), b); }
inline I16 pack(I32 a, I32 b) { return vqmovn_high_s32(vqmovn_s32(a), b); }

inline I16 pack_in_turn(I32 a, I32 b) {
  const auto narrowed = [](I32 ints) { return vcombine_s16(vqmovn_s32(ints), vdup_n_s16(0)); };
  return vzip1q_s16(narrowed(a), narrowed(b));
}

inline U8 pack_low(I16 words) { return vcombine_u8(vqmovun_s16(words), vdup_n_u8(0)); }
inline U8 look_up_bytes(U8 table, U8 indices) { return vqtbl1q_u8(table, indices); }

template <class V>
  requires(sizeof(V) == 16)
V alternate(V even, V odd) {
  constexpr U8 kFromOdd = vector_of<U8>([](int i) { return i / sizeof(LaneOf<V>) % 2 * 255; });
  return as<LaneOf<V>>(vbslq_u8(kFromOdd, as<uint8_t>(odd), as<uint8_t>(even)));
}

#ifndef __clang__
/// GCC 12 would copy the vector, and look its bytes up in both copies.
template <class V, class Source>
  requires(sizeof(V) == 16)
V shuffle(V vector, Source /*source*/) {
  constexpr int kSize = sizeof(LaneOf<V>);
  constexpr U8 kIndices = vector_of<U8>([](int i) { return Source{}(i / kSize) * kSize + i % kSize; });
  return as<LaneOf<V>>(look_up_bytes(as<uint8_t>(vector), kIndices));
}
#endif

// Sums, by widening and pairwise additions.

inline I16 sum_pairs(U8 bytes) { return as<int16_t>(vpaddlq_u8(bytes)); }
inline I32 sum_pairs(I16 words) { return vpaddlq_s16(words); }
inline I32 sum_pairs(I32 a, I32 b) { return vpaddq_s32(a, b); }
inline uint32_t sum_lanes(I32 ints) { return vaddvq_s32(ints); }
inline int largest_lane(I16 words) { return vmaxvq_s16(words); }

inline I32 sum_within_parts(const std::array<I32, 4>& ints) {
  return sum_pairs(sum_pairs(ints[0], ints[1]), sum_pairs(ints[2], ints[3]));
}

inline I32 sum_larger_of_pairs(const std::array<I16, 8>& words) {
  const auto larger = [&](int i) -> I16 { return vpmaxq_s16(words[i], words[i + 1]); };
  return sum_pairs(larger(0) + larger(2) + larger(4) + larger(6));
}

inline I16 add_sads(I16 sads, U8 a, U8 b) { return as<int16_t>(vpadalq_u8(as<uint16_t>(sads), vabdq_u8(a, b))); }
inline I16 add_sads(I16 sads, I16 a, I16 b) { return vabaq_s16(sads, a, b); }

// Products, by widening multiplications that accumulate.

inline I32 add_low_products(I32 sums, I16 a, I16 b) { return vmlal_s16(sums, vget_low_s16(a), vget_low_s16(b)); }
inline I32 add_high_products(I32 sums, I16 a, I16 b) { return vmlal_high_s16(sums, a, b); }

inline WideSums<I16> add_each_product(WideSums<I16> sums, I16 a, I16 b) {
  return {add_low_products(sums.low, a, b), add_high_products(sums.high, a, b)};
}

inline I32 dot_pairs(I16 a, I16 b) {
  return vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b));
}

/// Each lane keeps its own sum, and pairs are added once, at the end.
template <class V>
  requires std::is_same_v<V, I16>
auto no_dot_pairs() {
  return WideSums<I16>{};
}
inline WideSums<I16> add_dot_pairs(WideSums<I16> sums, I16 a, I16 b) { return add_each_product(sums, a, b); }
inline I32 total_of(WideSums<I16> sums) { return sum_pairs(sums.low, sums.high); }

inline I32 add_scaled_pairs(I32 sums, I16 pairs, const int16_t* factors) {
  const I16 apart = shuffle(pairs, [](int i) { return i % 4 * 2 + i / 4; });
  const auto both = reinterpret_cast<int16x4_t>(Ints<2>{load<int32_t>(factors)});
  return vmlal_high_lane_s16(vmlal_lane_s16(sums, vget_low_s16(apart), both, 0), apart, both, 1);
}

inline I32 add_products(I32 sums, I16 a, I16 b) { return add_high_products(add_low_products(sums, a, b), a, b); }
inline I32 add_squares(I32 sums, I16 words) { return add_products(sums, words, words); }

/// Pairs are never zipped.
inline Pairs<I16> pair_up(I16 first, I16 second) { return {first, second}; }
inline Pairs<I16> zipped_pairs(I16 low, I16 high) { return {vuzp1q_s16(low, high), vuzp2q_s16(low, high)}; }

inline WideSums<I16> add_weighted(WideSums<I16> sums, Pairs<I16> samples, Pairs<I16> weights) {
  return add_each_product(add_each_product(sums, samples.a, weights.a), samples.b, weights.b);
}

template <int Shift>
I16 narrow(WideSums<I16> sums) {
  return vqshrn_high_n_s32(vqshrn_n_s32(sums.low, Shift), sums.high, Shift);
}

template <int Shift, class UnderTap, size_t Count>
I16 convolve(UnderTap under_tap, const std::array<I16, Count>& taps) {
  const I32 rounding = splat<I32>(1 << Shift >> 1);
  WideSums<I16> sums{rounding, rounding};
  unroll<Count>([&]<int Pair>(Constant<Pair>) {
    sums = add_weighted(sums, {under_tap(Constant<2 * Pair>{}), under_tap(Constant<2 * Pair + 1>{})},
                        {vtrn1q_s16(taps[Pair], taps[Pair]), vtrn2q_s16(taps[Pair], taps[Pair])});
  });
  return narrow<Shift>(sums);
}

inline I16 add_weighted_bytes(I16 sums, Pairs<I16> pixels, I16 taps) {
  return vmlaq_s16(vmlaq_s16(sums, pixels.a, taps << 8 >> 8), pixels.b, taps >> 8);
}

inline I32 add_dot_quads(I32 sums, U8 a, U8 b) {
  const int8x16_t left = as<int8_t>(a);
  const int8x16_t right = as<int8_t>(b);
#ifdef __ARM_FEATURE_DOTPROD
  return vdotq_s32(sums, left, right);
#else
  return vpadalq_s16(sums, vpaddq_s16(vmull_s8(vget_low_s8(left), vget_low_s8(right)), vmull_high_s8(left, right)));
#endif
}

}  // namespace zoe::ZOE_LEVEL
