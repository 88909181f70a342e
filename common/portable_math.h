#pragma once

#include <bit>
#include <cstdint>
#include <numbers>

namespace zoe {

// The C library picks its logarithms and powers by CPU, and they may differ in the last bit, which could change the
// stream. These use only the four operations that IEEE 754 fixes, and are good to about seven digits.

/// `value` must be positive.
constexpr double portable_log2(double value) {
  constexpr uint64_t kMantissaMask = (uint64_t{1} << 52) - 1;
  const auto bits = std::bit_cast<uint64_t>(value);
  const auto mantissa = std::bit_cast<double>((bits & kMantissaMask) | uint64_t{1023} << 52);
  const double z = (mantissa - std::numbers::sqrt2) / (mantissa + std::numbers::sqrt2);
  const double z2 = z * z;
  const double logarithm = 2 * z * (1 + z2 * (1.0 / 3 + z2 * (1.0 / 5 + z2 / 7)));
  return static_cast<double>(bits >> 52) - 1022.5 + logarithm * std::numbers::log2e;
}

/// `exponent` must be within 1000 of zero.
constexpr double portable_exp2(double exponent) {
  const int whole = static_cast<int>(exponent + 1023.5) - 1023;
  const double x = (exponent - whole) * std::numbers::ln2;
  const double fraction = 1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120 + x / 720)))));
  return fraction * std::bit_cast<double>(static_cast<uint64_t>(whole + 1023) << 52);
}

}  // namespace zoe
