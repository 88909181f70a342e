#pragma once

#include <concepts>
#include <cstdint>

namespace zoe {

/// What a run of bits is spent on.
enum class Section : uint8_t { kHeaders, kModes, kVectors, kCoefficients };

/// Each syntax element is written once, as a template over a coder. It passes the value that it has and goes on with
/// the value that comes back: a reader ignores the first, and every other coder returns it.
template <class T>
concept Coder = requires(T coder, int context, uint32_t value) {
  { T::kReads } -> std::convertible_to<bool>;
  { coder.flag(context, true) } -> std::same_as<bool>;
  { coder.bits(16, value) } -> std::same_as<uint32_t>;  // Up to 16 bits, each as likely to be 0 as 1.
};

/// An arithmetic coder that can be given each flag's probability.
template <class T>
concept SteerableCoder = Coder<T> && requires(T coder, uint32_t probability) { coder.flag(0, probability, true); };

/// A HintedCoder, which has to be told where in the syntax it is.
template <class T>
concept CoderWithHints = Coder<T> && requires(T coder) { coder.note_zero(); };

/// Tells a coder that keeps accounts what comes next.
template <Coder C>
void begin_section(C& coder, Section section) {
  if constexpr (requires { coder.begin(section); }) coder.begin(section);
}

}  // namespace zoe
