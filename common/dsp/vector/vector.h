#pragma once

// GCC 12 warns of the vectors that its own intrinsics leave undefined on purpose.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

#include <array>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

/// Vectors of 16, 32 or 64 bytes. They are the compiler's own types, so the usual operators work lane by lane, and a
/// comparison gives -1 or 0 in each lane. A "part" is 16 bytes of a vector: most byte shuffles stay within parts.
namespace zoe::ZOE_LEVEL {

#ifdef __AVX512F__
inline constexpr bool kAvx512 = true;
#else
inline constexpr bool kAvx512 = false;
#endif

/// The lanes in this level's widest vector.
inline constexpr int kByteLanes = kAvx512 ? 64 : 32;
inline constexpr int kWordLanes = kByteLanes / 2;
inline constexpr int kIntLanes = kByteLanes / 4;

template <class Lane, int Lanes>
struct VectorType {
  using Type [[gnu::vector_size(Lanes * sizeof(Lane))]] = Lane;
};
template <class Lane, int Lanes>
using Vector = typename VectorType<Lane, Lanes>::Type;

template <int Lanes>
using Bytes = Vector<uint8_t, Lanes>;
template <int Lanes>
using Words = Vector<int16_t, Lanes>;
template <int Lanes>
using Ints = Vector<int32_t, Lanes>;

template <class V>
using LaneOf = std::remove_cvref_t<decltype(std::declval<V>()[0])>;
template <class V>
inline constexpr int kLanesOf = sizeof(V) / sizeof(LaneOf<V>);

/// The same bits as lanes of another type.
template <class Lane, class V>
auto as(V vector) {
  return reinterpret_cast<Vector<Lane, sizeof(V) / sizeof(Lane)>>(vector);
}

/// The same bits as the type that intrinsics take.
template <class V>
auto raw(V vector) {
  return as<long long>(vector);
}

/// The same values as lanes of another type.
template <class Lane, class V>
auto convert(V vector) {
  return __builtin_convertvector(vector, Vector<Lane, kLanesOf<V>>);
}

template <int Value>
using Constant = std::integral_constant<int, Value>;
template <int Count>
using Indices = std::make_integer_sequence<int, Count>;

template <class Body, int... Index>
void unroll(Body& body, std::integer_sequence<int, Index...> /*indices*/) {
  (body(Constant<Index>{}), ...);
}
/// A loop with a constant index, so that arrays of vectors can stay in registers.
template <int Count, class Body>
void unroll(Body body) {
  unroll(body, Indices<Count>{});
}

template <class Result, class Element, int... Index>
constexpr Result generate(Element element, std::integer_sequence<int, Index...> /*indices*/) {
  return Result{static_cast<LaneOf<Result>>(element(Constant<Index>{}))...};
}
/// The vector whose lane i is lane(i).
template <class V, class Lane>
constexpr V vector_of(Lane lane) {
  return generate<V>(lane, Indices<kLanesOf<V>>{});
}
/// The array whose element i is element(i).
template <int Count, class Element>
auto array_of(Element element) {
  return generate<std::array<decltype(element(Constant<0>{})), Count>>(element, Indices<Count>{});
}

template <class V>
V splat(int value) {
  return V{} + static_cast<LaneOf<V>>(value);
}

template <class V>
V load(const void* address) {
  V vector;
  std::memcpy(&vector, address, sizeof(V));
  return vector;
}

template <class V>
void store(void* address, V vector) {
  std::memcpy(address, &vector, sizeof(V));
}

template <class Source, class V, int... Lane>
auto shuffle(V a, V b, std::integer_sequence<int, Lane...> /*lanes*/) {
#if __has_builtin(__builtin_shufflevector)
  return __builtin_shufflevector(a, b, Constant<Source{}(Lane)>::value...);
#else  // GCC 11's shuffle cannot change the number of lanes.
  using Result = Vector<LaneOf<V>, sizeof...(Lane)>;
  if constexpr (sizeof(Result) <= sizeof(V)) {
    const V shuffled = __builtin_shuffle(a, b, decltype(a == b){Constant<Source{}(Lane)>::value...});
    return load<Result>(&shuffled);
  } else {
    return Result{(Source{}(Lane) < kLanesOf<V> ? a : b)[Source{}(Lane) % kLanesOf<V>]...};
  }
#endif
}
/// Lane i of the result is lane source(i) of `a` followed by `b`. The compiler picks the instructions.
template <class V, class Source>
V shuffle(V a, V b, Source /*source*/) {
  return shuffle<Source>(a, b, Indices<kLanesOf<V>>{});
}
template <class V, class Source>
V shuffle(V vector, Source source) {
  return shuffle(vector, vector, source);
}

template <class V>
auto low_half(V vector) {
  const auto source = [](int lane) { return lane; };
  return shuffle<decltype(source)>(vector, vector, Indices<kLanesOf<V> / 2>{});
}

template <class V>
auto high_half(V vector) {
  if constexpr (sizeof(V) == 32) {
    return as<LaneOf<V>>(_mm256_extracti128_si256(raw(vector), 1));
  } else {
    return as<LaneOf<V>>(_mm512_extracti64x4_epi64(raw(vector), 1));
  }
}

template <class V>
auto join(V low, V high) {
  if constexpr (sizeof(V) == 16) {
    return as<LaneOf<V>>(_mm256_inserti128_si256(_mm256_castsi128_si256(raw(low)), raw(high), 1));
  } else {
    return as<LaneOf<V>>(_mm512_inserti64x4(_mm512_castsi256_si512(raw(low)), raw(high), 1));
  }
}

/// A vector filled with copies of the `Count` bytes at `address`.
template <class V, int Count>
V broadcast(const void* address) {
  if constexpr (Count == sizeof(V)) {
    return load<V>(address);
  } else if constexpr (Count <= 8) {
    using Unit = std::conditional_t<Count == 8, int64_t, std::conditional_t<Count == 4, int32_t, int16_t>>;
    return as<LaneOf<V>>(as<Unit>(V{}) + load<Unit>(address));
  } else if constexpr (sizeof(V) == 32) {
    return as<LaneOf<V>>(_mm256_broadcastsi128_si256(raw(load<Bytes<Count>>(address))));
  } else if constexpr (Count == 16) {
    return as<LaneOf<V>>(_mm512_broadcast_i32x4(raw(load<Bytes<Count>>(address))));
  } else {
    return as<LaneOf<V>>(_mm512_broadcast_i64x4(raw(load<Bytes<Count>>(address))));
  }
}

}  // namespace zoe::ZOE_LEVEL
