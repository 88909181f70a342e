#pragma once

#include <wasm_simd128.h>

#include "common/dsp/vector/vector.h"

/// The operations for WebAssembly's 128-bit SIMD. A function here is chosen over the general one because it names its
/// types.
namespace zoe::ZOE_LEVEL {

inline constexpr uint8_t kQuadBias = 128;

using U8 = Bytes<16>;
using I16 = Words<8>;
using U16 = Vector<uint16_t, 8>;
using I32 = Ints<4>;

/// The same bits as the type that intrinsics take.
template <class V>
v128_t raw(V vector) {
  return reinterpret_cast<v128_t>(vector);
}

#define ZOE_UNARY(function, Input, Output, name) \
  inline Output function(Input a) { return as<LaneOf<Output>>(wasm_##name(raw(a))); }
#define ZOE_BINARY(function, Input, Output, name) \
  inline Output function(Input a, Input b) { return as<LaneOf<Output>>(wasm_##name(raw(a), raw(b))); }

ZOE_UNARY(abs, I16, I16, i16x8_abs)
ZOE_UNARY(abs, I32, I32, i32x4_abs)
ZOE_UNARY(sum_pairs, U8, I16, u16x8_extadd_pairwise_u8x16)
ZOE_UNARY(sum_pairs, I16, I32, i32x4_extadd_pairwise_i16x8)
ZOE_BINARY(min, U8, U8, u8x16_min)
ZOE_BINARY(max, U8, U8, u8x16_max)
ZOE_BINARY(min, I16, I16, i16x8_min)
ZOE_BINARY(max, I16, I16, i16x8_max)
ZOE_BINARY(min, U16, U16, u16x8_min)
ZOE_BINARY(min, I32, I32, i32x4_min)
ZOE_BINARY(max, I32, I32, i32x4_max)
ZOE_BINARY(add_saturated, U8, U8, u8x16_add_sat)
ZOE_BINARY(add_saturated, I16, I16, i16x8_add_sat)
ZOE_BINARY(add_saturated, U16, U16, u16x8_add_sat)
ZOE_BINARY(subtract_saturated, U8, U8, u8x16_sub_sat)
ZOE_BINARY(subtract_saturated, U16, U16, u16x8_sub_sat)
ZOE_BINARY(average, U16, U16, u16x8_avgr)
ZOE_BINARY(multiply_q15, I16, I16, i16x8_q15mulr_sat)
ZOE_BINARY(dot_pairs, I16, I32, i32x4_dot_i16x8)
ZOE_BINARY(pack, I16, U8, u8x16_narrow_i16x8)
ZOE_BINARY(pack, I32, I16, i16x8_narrow_i32x4)
ZOE_BINARY(look_up_bytes, U8, U8, i8x16_swizzle)

#undef ZOE_BINARY
#undef ZOE_UNARY

inline U16 multiply_high(U16 a, U16 b) {
  return shuffle(as<uint16_t>(wasm_u32x4_extmul_low_u16x8(raw(a), raw(b))),
                 as<uint16_t>(wasm_u32x4_extmul_high_u16x8(raw(a), raw(b))), [](int i) { return 2 * i + 1; });
}

inline I16 multiply_q15_down(I16 a, I16 b) {
  return pack(as<int32_t>(wasm_i32x4_extmul_low_i16x8(raw(a), raw(b))) >> 15,
              as<int32_t>(wasm_i32x4_extmul_high_i16x8(raw(a), raw(b))) >> 15);
}

inline bool any(I16 mask) { return wasm_v128_any_true(raw(mask)); }
inline uint32_t lane_bits(I16 mask) { return wasm_i16x8_bitmask(raw(mask)); }

template <int Lanes>
I16 widen(U8 bytes) {
  return as<int16_t>(wasm_u16x8_extend_low_u8x16(raw(bytes)));
}

}  // namespace zoe::ZOE_LEVEL
