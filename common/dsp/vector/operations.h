#pragma once

#if defined(__x86_64__)
#include "common/dsp/vector/targets/x86.h"
#elif defined(__aarch64__)
#include "common/dsp/vector/targets/neon.h"
#elif defined(__wasm_simd128__)
#include "common/dsp/vector/targets/wasm.h"
#endif

#include <algorithm>

/// What the operators cannot say, for vectors of every width. This file, sums.h and products.h define what each
/// operation means. A target overloads those that are deleted here, and any other for which it has a better idiom.
namespace zoe::ZOE_LEVEL {

// Lane by lane.

template <class V>
V min(V a, V b) = delete;
template <class V>
V max(V a, V b) = delete;
template <class V>
V abs(V vector) = delete;
template <class V>
V add_saturated(V a, V b) = delete;
template <class V>
V subtract_saturated(V a, V b) = delete;
/// (a + b + 1) >> 1, without a sign.
template <class V>
V average(V a, V b) = delete;
/// (a * b) >> 16, without a sign.
template <class V>
V multiply_high(V a, V b) = delete;
/// round_shift(a * b, 15). They must not both be -32768.
template <class V>
V multiply_q15(V a, V b) = delete;
/// (a * b) >> 15. `a` must fit 15 bits.
template <class V>
V multiply_q15_down(V a, V b) = delete;

template <class V>
V clamp(V vector, V low, V high) {
  return min(max(vector, low), high);
}

/// |a - b|, which must fit the lane.
template <class V>
V distance(V a, V b) {
  if constexpr (std::is_signed_v<LaneOf<V>>) {
    return abs(a - b);
  } else {
    return subtract_saturated(a, b) | subtract_saturated(b, a);
  }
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

// Masks, as comparisons of words give them.

template <class V>
bool any(V mask) = delete;
/// A bit for each lane, from the lowest up.
template <class V>
uint32_t lane_bits(V mask) = delete;

template <class V>
uint32_t lane_bits(V first, V second) {
  return lane_bits(first) | lane_bits(second) << kLanesOf<V>;
}

template <class V, size_t Count>
uint32_t lane_bits(const std::array<V, Count>& masks) {
  if constexpr (Count == 1) {
    return lane_bits(masks[0]);
  } else {
    uint32_t bits = 0;
    unroll<Count / 2>([&](int i) { bits |= lane_bits(masks[2 * i], masks[2 * i + 1]) << 2 * i * kLanesOf<V>; });
    return bits;
  }
}

// Loading.

/// A vector that starts with the `Count` bytes at `address`: 4 or 8. The rest may be anything.
template <int Count, class Sample>
Bytes<16> load_low(const Sample* address) {
  using Unit = std::conditional_t<Count == 8, int64_t, int32_t>;
  return as<uint8_t>(Vector<Unit, 16 / Count>{load<Unit>(address)});
}

/// A vector filled with copies of the `Count` bytes at `address`.
template <class V, int Count>
V broadcast(const void* address) {
  if constexpr (Count == sizeof(V)) {
    return load<V>(address);
  } else {
    static_assert(Count <= 8);
    using Unit = std::conditional_t<Count == 8, int64_t, std::conditional_t<Count == 4, int32_t, int16_t>>;
    return as<LaneOf<V>>(as<Unit>(V{}) + load<Unit>(address));
  }
}

/// Hides a constant from a compiler that would rather build it afresh at every use than keep it in a register.
template <class V>
V pinned(V constant) {
  return constant;
}

// Changing the size of lanes.

/// The first `Lanes` bytes as words.
template <int Lanes, class V>
Words<Lanes> widen(V bytes) = delete;

/// Within each part: the lanes of `a`, then those of `b`, saturated to half their size. Bytes have no sign.
template <class V>
auto pack(V a, V b) = delete;

/// The first half of pack(). The rest may be anything.
template <class V>
auto pack_low(V vector) {
  return pack(vector, vector);
}

/// The lanes of `a`, then those of `b`, saturated to half their size.
template <class V>
auto pack_in_order(V a, V b) {
  constexpr int kParts = sizeof(V) / 16;
  const auto packed = pack(a, b);
  const auto in_order = shuffle(as<int64_t>(packed), [](int i) { return i % kParts * 2 + i / kParts; });
  return as<LaneOf<decltype(packed)>>(in_order);
}

/// The lanes of `a` and `b` in turn, saturated to words.
template <class V>
auto pack_in_turn(V a, V b) {
  return shuffle(pack(a, b), [](int i) { return i / 8 * 8 + i % 8 / 2 + i % 2 * 4; });
}

// Moving lanes.

/// With low_half(), these two are needed only where there are vectors of several parts.
template <class V>
auto high_half(V vector) = delete;
template <class V>
auto join(V low, V high) = delete;

/// Part number `Index` of a vector of one or two.
template <int Index, class V>
auto part(V vector) {
  if constexpr (sizeof(V) == 16) {
    return vector;
  } else if constexpr (Index == 0) {
    return low_half(vector);
  } else {
    return high_half(vector);
  }
}

/// shuffle() with a result of any number of lanes.
template <int Lanes, class V, class Source>
auto shuffle_to(V vector, Source source) {
  if constexpr (Lanes == kLanesOf<V>) {
    return shuffle(vector, source);
  } else {
    return shuffle<Source>(vector, vector, Indices<Lanes>{});
  }
}

/// Within each part: the bytes of `table` that `indices` name. An index is below 16, or from 128 up for a zero.
template <class V>
V look_up_bytes(V table, V indices) = delete;

template <class V, class Index>
V look_up(V table, Index indices) {
  return as<LaneOf<V>>(look_up_bytes(as<uint8_t>(table), as<uint8_t>(indices)));
}

/// Within each part: the lanes of the low or high halves of `a` and `b` in turn.
template <class V>
V zip_low(V a, V b) {
  static_assert(sizeof(V) == 16);
  return shuffle(a, b, [](int i) { return i / 2 + i % 2 * kLanesOf<V>; });
}
template <class V>
V zip_high(V a, V b) {
  static_assert(sizeof(V) == 16);
  return shuffle(a, b, [](int i) { return (kLanesOf<V> + i) / 2 + i % 2 * kLanesOf<V>; });
}

/// Within each part: the bytes from `Offset` on of `low` followed by `high`.
template <int Offset, class V>
V slide(V low, V high) {
  static_assert(sizeof(V) == 16);
  return as<LaneOf<V>>(shuffle(as<uint8_t>(low), as<uint8_t>(high), [](int i) { return i + Offset; }));
}

/// In rows of `Width` lanes, each lane's neighbour to the left (Step -1) or right (Step 1), or itself at the row's end.
template <int Width, int Step, class V>
V beside(V rows) {
  return shuffle(rows, [](int i) { return i / Width * Width + std::clamp(i % Width + Step, 0, Width - 1); });
}

/// The even lanes of `even` and the odd lanes of `odd`.
template <class V>
V alternate(V even, V odd) {
  return shuffle(even, odd, [](int lane) { return lane + lane % 2 * kLanesOf<V>; });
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

}  // namespace zoe::ZOE_LEVEL
