#pragma once

namespace zoe::textbook {

/// Numbers that differ by one have Gray codes that differ in one bit.
constexpr int to_gray_code(int number) { return number ^ (number >> 1); }

constexpr int from_gray_code(int code) {
  int number = 0;
  for (; code != 0; code >>= 1) number ^= code;
  return number;
}

}  // namespace zoe::textbook
