#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

/// Vectors of 16, 32 or 64 bytes. They are the compiler's own types, so the usual operators work lane by lane, and a
/// comparison gives -1 or 0 in each lane. A "part" is 16 bytes of a vector: most byte shuffles stay within parts.
namespace zoe::ZOE_LEVEL {

/// The lanes in this level's widest vector.
inline constexpr int kByteLanes = ZOE_VECTOR_BYTES;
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

/// A word from each of two vectors for every lane, in the arrangement that the target multiplies fastest.
template <class V>
struct Pairs {
  V a;
  V b;
};

/// A sum of 32 bits for each lane of a vector of words: for the low and for the high half of each part.
template <class V>
struct WideSums {
  Ints<kLanesOf<V> / 2> low;
  Ints<kLanesOf<V> / 2> high;
};

/// The same bits as lanes of another type.
template <class Lane, class V>
auto as(V vector) {
  return reinterpret_cast<Vector<Lane, sizeof(V) / sizeof(Lane)>>(vector);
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

}  // namespace zoe::ZOE_LEVEL
