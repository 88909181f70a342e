#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace zoe {

// Plain bits, most significant first. As with the arithmetic coders, one function can describe a header to both: it
// passes the value that it has, and keeps the value that comes back.

class BitWriter {
 public:
  static constexpr bool kReads = false;

  /// Appends to `bytes`, starting on a new byte.
  explicit BitWriter(std::vector<uint8_t>& bytes) : bytes_(bytes) {}

  uint32_t bits(int count, uint32_t value) {
    while (count-- > 0) {
      if (used_ == 0) bytes_.push_back(0);
      bytes_.back() |= (value >> count & 1) << (7 - used_);
      used_ = (used_ + 1) % 8;
    }
    return value;
  }

 private:
  std::vector<uint8_t>& bytes_;
  int used_ = 0;
};

/// Gives zeros past the end.
class BitReader {
 public:
  static constexpr bool kReads = true;

  explicit BitReader(std::span<const uint8_t> bytes) : bytes_(bytes) {}

  uint32_t bits(int count, uint32_t /*unknown*/ = 0) {
    uint32_t value = 0;
    for (; count > 0; --count, ++position_) {
      const size_t byte = position_ / 8;
      value = value << 1 | (byte < bytes_.size() ? bytes_[byte] >> (7 - position_ % 8) & 1 : 0);
    }
    return value;
  }

  size_t bytes_used() const { return (position_ + 7) / 8; }
  bool overran() const { return bytes_used() > bytes_.size(); }

 private:
  std::span<const uint8_t> bytes_;
  size_t position_ = 0;
};

template <class Coder, class Field>
void code_field(Coder& coder, int count, Field& field) {
  field = static_cast<Field>(coder.bits(count, static_cast<uint32_t>(field)));
}

template <class Coder>
void code_offset_field(Coder& coder, int count, int lowest, int& field) {
  field = lowest + static_cast<int>(coder.bits(count, field - lowest));
}

/// Whether a value follows.
template <class Coder, class T>
bool code_presence(Coder& coder, std::optional<T>& value) {
  if (coder.bits(1, value.has_value()) == 0) return false;
  value = value.value_or(T{});
  return true;
}

/// Any 32-bit number: its length in five bits, then the bits below its leading one. Lengths 0 and 1 share a code.
template <class Coder, class Field>
void code_number(Coder& coder, Field& field) {
  const auto value = static_cast<uint32_t>(field);
  const int top = static_cast<int>(coder.bits(5, std::bit_width(value | 1) - 1));
  field = static_cast<Field>(top == 0 ? coder.bits(1, value) : uint32_t{1} << top | coder.bits(top, value));
}

/// A number from 1 to 1023, in 1 bit for 1 and two more for each doubling (Elias gamma).
template <class Coder>
int code_gamma(Coder& coder, int value) {
  constexpr int kLongest = 9;
  int length = 0;
  while (length < kLongest && coder.bits(1, value >> length > 1) != 0) ++length;
  return static_cast<int>(1U << length | coder.bits(length, value));
}

}  // namespace zoe
