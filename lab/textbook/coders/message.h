#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace zoe::textbook {

using Symbol = uint32_t;
using Symbols = std::vector<Symbol>;

/// What a decoder is told about a message before it starts.
struct MessageShape {
  size_t length = 0;     ///< Below 2^30.
  int bits = 8;          ///< Of a symbol, 1 to 16.
  size_t row_width = 0;  ///< If the symbols form a picture. Only the context coder cares.

  Symbol alphabet_size() const { return Symbol{1} << bits; }
};

/// The input of a lossless coder.
struct Message {
  Symbols symbols;
  int bits = 8;
  size_t row_width = 0;

  MessageShape shape() const { return {symbols.size(), bits, row_width}; }
};

struct SymbolCount {
  Symbol symbol = 0;
  uint64_t count = 0;
};

/// The symbols that occur, in rising order.
using Histogram = std::vector<SymbolCount>;

Histogram histogram_of(std::span<const Symbol> symbols);

uint64_t total_count(const Histogram& histogram);

/// In bits a symbol: the least that a coder needs if it treats all symbols alike, blind to their neighbours.
double entropy(const Histogram& histogram);

}  // namespace zoe::textbook
