#pragma once

#include "common/dsp/vector/operations.h"

/// Operations that multiply and add up. Some targets multiply neighbouring lanes and add each pair at once; others
/// widen each product where it is. So each operation promises no more about lanes than its callers need.
namespace zoe::ZOE_LEVEL {

/// The sum of the products in each pair of words. Where kHasByteDots, also of bytes: those of `b` are signed.
template <class V>
auto dot_pairs(V a, V b) = delete;

template <class V>
constexpr bool kHasByteDots = requires(Bytes<sizeof(V)> bytes) { dot_pairs(bytes, bytes); };

// Sums of dot_pairs().

/// What add_dot_pairs() adds to, at zero. Only total_of() can read it.
template <class V>
auto no_dot_pairs() {
  return as<int32_t>(V{});
}
template <class V>
using DotPairs = decltype(no_dot_pairs<V>());

template <class Sums, class V>
Sums add_dot_pairs(Sums sums, V a, V b) {
  return sums + dot_pairs(a, b);
}

template <class Sums>
Sums total_of(Sums sums) {
  return sums;
}

/// Adds to each lane its pair of words times the two `factors`.
template <class Sums, class V>
Sums add_scaled_pairs(Sums sums, V pairs, const int16_t* factors) {
  return add_dot_pairs(sums, pairs, broadcast<V, 4>(factors));
}

// Sums in which a product may go to any lane of its part.

template <class Sums, class V>
Sums add_products(Sums sums, V a, V b) {
  return add_dot_pairs(sums, a, b);
}

/// For one long chain, which must not wait for each multiplication in turn.
template <class Sums, class V>
Sums add_squares(Sums sums, V words) {
  return sums + dot_pairs(words, words);
}

// Filters of words, with a sum for each lane.

template <class V>
Pairs<V> pair_up(V first, V second) {
  return {zip_low(first, second), zip_high(first, second)};
}

/// The same from what zip_low() and zip_high() of `first` and `second` would be.
template <class V>
Pairs<V> zipped_pairs(V low, V high) {
  return {low, high};
}

template <class V>
WideSums<V> add_weighted(WideSums<V> sums, Pairs<V> samples, Pairs<V> weights) {
  return {add_dot_pairs(sums.low, samples.a, weights.a), add_dot_pairs(sums.high, samples.b, weights.b)};
}

/// The sums, shifted down and saturated to words.
template <int Shift, class V>
V narrow(WideSums<V> sums) {
  return pack(sums.low >> Shift, sums.high >> Shift);
}

/// round_shift() of the sum of samples(i) times weights(i), which are Pairs, for each i below `Count`.
template <int Shift, int Count, class Samples, class Weights>
auto weighted_sum(Samples samples, Weights weights) {
  using V = decltype(weights(0).a);
  const auto rounding = splat<Ints<kLanesOf<V> / 2>>(1 << Shift >> 1);
  WideSums<V> sums{rounding, rounding};
  unroll<Count>([&](int i) { sums = add_weighted(sums, samples(i), weights(i)); });
  return narrow<Shift>(sums);
}

/// round_shift() of a filter along the lanes, which must fit words. under_tap(Constant<i>) gives the samples from i
/// lanes on. taps[i] has taps 2i and 2i + 1 in each pair of lanes.
template <int Shift, class UnderTap, class V, size_t Count>
V convolve(UnderTap under_tap, const std::array<V, Count>& taps) {
  auto even = splat<Ints<kLanesOf<V> / 2>>(1 << Shift >> 1);
  auto odd = even;
  unroll<Count>([&]<int Pair>(Constant<Pair>) {
    even = add_dot_pairs(even, under_tap(Constant<2 * Pair>{}), taps[Pair]);
    odd = add_dot_pairs(odd, under_tap(Constant<2 * Pair + 1>{}), taps[Pair]);
  });
  return alternate(as<int16_t>(even >> Shift), as<int16_t>(odd << (16 - Shift)));
}

// Filters of 8-bit pixels, whose sums must fit words. Without kHasByteDots the pixels are multiplied as words.

template <class V>
using BytePairs = std::conditional_t<kHasByteDots<V>, V, Pairs<V>>;

/// From pixels that are words.
template <class V>
BytePairs<V> pair_up_bytes(V first, V second) {
  if constexpr (kHasByteDots<V>) {
    return first | second << 8;
  } else {
    return {first, second};
  }
}

/// From look_up() of two pixels for each word.
template <class Table, class V>
BytePairs<V> look_up_byte_pairs(Table table, V indices) {
  if constexpr (kHasByteDots<V>) {
    return as<int16_t>(look_up(table, indices));
  } else {
    constexpr int16_t kZeroHighByte = -256;
    return {as<int16_t>(look_up(table, indices | kZeroHighByte)),
            as<int16_t>(look_up(table, indices >> 8 | kZeroHighByte))};
  }
}

/// `taps` has two signed bytes in each word.
template <class V>
V add_weighted_bytes(V sums, BytePairs<V> pixels, V taps) {
  if constexpr (kHasByteDots<V>) {
    return sums + dot_pairs(as<uint8_t>(pixels), as<uint8_t>(taps));
  } else {
    return sums + pixels.a * (taps << 8 >> 8) + pixels.b * (taps >> 8);
  }
}

/// Adds to each lane the products of its four bytes in `a` and in `b`, which are from -127 to 127. The caller adds the
/// target's kQuadBias to those of `a`, and takes the products of that away again.
template <class Sums, class V>
Sums add_dot_quads(Sums sums, V a, V b) {
  return sums + dot_pairs(as<int16_t>(a) & 255, as<int16_t>(b) << 8 >> 8) +
         dot_pairs(as<int16_t>(as<uint16_t>(a) >> 8), as<int16_t>(b) >> 8);
}

}  // namespace zoe::ZOE_LEVEL
