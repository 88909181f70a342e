#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "common/stream/bit_io.h"

namespace zoe {

/// A canonical Huffman code for bytes. Codes are handed out by length and then by symbol, so the lengths say it all.
class HuffmanTable {
 public:
  static constexpr int kSymbols = 256;
  static constexpr int kMaxLength = 15;
  using Counts = std::array<uint32_t, kSymbols>;

  /// The best code for these counts that has no word over kMaxLength bits.
  static HuffmanTable fit(const Counts& counts);
  static HuffmanTable read(BitReader& reader);
  void write(BitWriter& writer) const;

  /// 0 for a symbol that has no word.
  int length(int symbol) const { return lengths_[symbol]; }

  int code(BitWriter& writer, int symbol) const {
    writer.bits(lengths_[symbol], words_[symbol]);
    return symbol;
  }
  /// Bits that are no word give 0.
  int code(BitReader& reader, int unknown) const;

 private:
  using Lengths = std::array<uint8_t, kSymbols>;

  explicit HuffmanTable(const Lengths& lengths);

  Lengths lengths_;
  std::array<uint32_t, kSymbols> words_{};
  std::array<uint32_t, kMaxLength + 1> words_of_length_{};
  std::vector<uint8_t> symbols_in_order_;
};

}  // namespace zoe
