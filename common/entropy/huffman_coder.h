#pragma once

#include <array>

#include "common/entropy/huffman_table.h"

/// The entropy coder of the classic codecs, for the same syntax as the arithmetic coder. A flag is a plain bit, which
/// makes the numbers unary and Exp-Golomb codes, and levels are Huffman-coded symbols.
namespace zoe {

enum class Alphabet : uint8_t { kRunAndSize, kDcSize };
using HuffmanTables = std::array<HuffmanTable, 2>;

/// `Bits` is BitWriter or BitReader.
template <class Bits>
class HuffmanCoder {
 public:
  static constexpr bool kReads = Bits::kReads;

  HuffmanCoder(Bits& bits, const HuffmanTables& tables) : bits_(bits), tables_(tables) {}

  bool flag(int /*context*/, bool value) { return bits(1, value ? 1 : 0) != 0; }
  uint32_t bits(int count, uint32_t value) { return bits_.bits(count, value & ((1U << count) - 1)); }
  int symbol(Alphabet alphabet, int value) { return table(alphabet).code(bits_, value); }

  const HuffmanTable& table(Alphabet alphabet) const { return tables_[static_cast<size_t>(alphabet)]; }

 private:
  Bits& bits_;
  const HuffmanTables& tables_;
};

/// A dry run that finds a frame's tables.
class SymbolCounter {
 public:
  static constexpr bool kReads = false;

  static bool flag(int /*context*/, bool value) { return value; }
  static uint32_t bits(int count, uint32_t value) { return value & ((1U << count) - 1); }
  int symbol(Alphabet alphabet, int value) {
    ++counts_[static_cast<size_t>(alphabet)][value];
    return value;
  }

  HuffmanTables tables() const { return {HuffmanTable::fit(counts_[0]), HuffmanTable::fit(counts_[1])}; }

 private:
  std::array<HuffmanTable::Counts, 2> counts_{};
};

template <class T>
concept SymbolCoder = requires(T coder) { coder.symbol(Alphabet::kDcSize, 0); };

}  // namespace zoe
