#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "common/error.h"

namespace zoe::textbook {

using Bytes = std::vector<uint8_t>;

/// Decoders trust nothing that they read: each check of the input goes through here.
inline void require(bool condition, const char* fault) {
  if (!condition) throw StreamError(fault);
}

/// The width of a field that tells `count` values apart.
constexpr int bits_for(uint64_t count) { return count <= 1 ? 0 : static_cast<int>(std::bit_width(count - 1)); }

/// Numbers 0, -1, 1, -2, 2, ... as 0, 1, 2, 3, 4, ..., so that small magnitudes become small symbols.
constexpr uint32_t fold_sign(int value) { return value >= 0 ? 2 * value : -2 * value - 1; }
constexpr int unfold_sign(uint32_t folded) { return static_cast<int>(folded / 2) ^ -static_cast<int>(folded % 2); }

/// Fills bytes from the most significant bit down. The last byte is padded with zeros.
class BitWriter {
 public:
  void put_bit(bool bit) {
    if (size_ % 8 == 0) bytes_.push_back(0);
    bytes_.back() |= static_cast<int>(bit) << (7 - size_ % 8);
    ++size_;
  }

  void put(uint64_t value, int bits) {
    for (int place = bits - 1; place >= 0; --place) put_bit(((value >> place) & 1) != 0);
  }

  /// The Exp-Golomb code, for numbers with no known limit: 0, 1, 2, 3 become 1, 010, 011, 00100.
  void put_number(uint32_t value) {
    const uint64_t word = uint64_t{value} + 1;
    const int bits = static_cast<int>(std::bit_width(word));
    put(0, bits - 1);
    put(word, bits);
  }

  /// Their number, then the bytes.
  void put_bytes(std::span<const uint8_t> bytes) {
    put_number(bytes.size());
    for (const uint8_t byte : bytes) put(byte, 8);
  }

  size_t size_in_bits() const { return size_; }
  const Bytes& bytes() const { return bytes_; }

  /// The bits from `first` on, as the characters 0 and 1.
  std::string digits(size_t first = 0) const {
    std::string text;
    for (size_t i = first; i < size_; ++i) text += "01"[(bytes_[i / 8] >> (7 - i % 8)) & 1];
    return text;
  }

 private:
  Bytes bytes_;
  size_t size_ = 0;
};

/// Reads what a BitWriter wrote, and throws StreamError at the end of the input.
class BitReader {
 public:
  explicit BitReader(std::span<const uint8_t> bytes) : bytes_(bytes) {}

  /// The bit that lies `ahead` places after the next one, or zero past the end.
  int peek(size_t ahead) const {
    const size_t i = position_ + ahead;
    return i / 8 < bytes_.size() ? (bytes_[i / 8] >> (7 - i % 8)) & 1 : 0;
  }

  bool get_bit() {
    require(bits_left() > 0, "the coded data ends too early");
    const bool bit = peek(0) != 0;
    ++position_;
    return bit;
  }

  uint32_t get(int bits) {
    uint32_t value = 0;
    for (int i = 0; i < bits; ++i) value = value << 1 | static_cast<uint32_t>(get_bit());
    return value;
  }

  uint32_t get_number() {
    int zeros = 0;
    while (!get_bit()) require(++zeros <= 32, "a number is too long");
    const uint64_t value = (uint64_t{1} << zeros | get(zeros)) - 1;
    require(value <= UINT32_MAX, "a number is too large");
    return static_cast<uint32_t>(value);
  }

  Bytes get_bytes() {
    Bytes bytes;
    for (uint32_t left = get_number(); left > 0; --left) bytes.push_back(get(8));
    return bytes;
  }

  size_t bits_left() const { return bytes_.size() * 8 - position_; }

 private:
  std::span<const uint8_t> bytes_;
  size_t position_ = 0;
};

}  // namespace zoe::textbook
