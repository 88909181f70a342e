// Huffman coding of two symbols at a time. A codeword is a whole number of bits, which wastes up to one; pairs halve
// that waste and catch some of the likeness of neighbours, at the price of a far larger table.

#include <algorithm>

#include "lab/textbook/coders/coder.h"
#include "lab/textbook/coders/huffman.h"

namespace zoe::textbook {
namespace {

/// A symbol left over at the end is paired with 0.
Symbols paired(const Message& message) {
  const Symbols& symbols = message.symbols;
  Symbols pairs;
  for (size_t i = 0; i < symbols.size(); i += 2) {
    pairs.push_back(symbols[i] << message.bits | (i + 1 < symbols.size() ? symbols[i + 1] : 0));
  }
  return pairs;
}

void encode_huffman_pairs(const Message& message, BitWriter& out) { put_huffman_coded(paired(message), out); }

Symbols decode_huffman_pairs(BitReader& in, const MessageShape& shape) {
  Symbols symbols;
  for (const Symbol pair : get_prefix_coded(in, (shape.length + 1) / 2, uint64_t{1} << 2 * shape.bits)) {
    symbols.push_back(pair >> shape.bits);
    symbols.push_back(pair % shape.alphabet_size());
  }
  symbols.resize(shape.length);
  return symbols;
}

/// Plain Huffman coding of a text whose letters are the pairs.
Explanation explain_huffman_pairs(const Example& example) {
  const MessageShape shape = example.message.shape();
  const Symbols pairs = paired(example.message);
  const Histogram histogram = histogram_of(pairs);
  Example of_pairs = example;
  of_pairs.letters.clear();
  for (const auto& [pair, count] : histogram) {
    of_pairs.letters.push_back(example.letters[pair >> shape.bits] + example.letters[pair % shape.alphabet_size()]);
  }
  of_pairs.message.symbols.clear();
  for (const Symbol pair : pairs) {
    const auto entry = std::ranges::lower_bound(histogram, pair, {}, &SymbolCount::symbol);
    of_pairs.message.symbols.push_back(entry - histogram.begin());
  }
  Explanation table = kHuffman.explain(of_pairs);
  table.columns[0] = "pair";
  if (shape.length % 2 == 1) table.notes.push_back("The last pair is filled up with " + example.letters[0] + ".");
  return table;
}

}  // namespace

const Coder kHuffmanPairs{"huffman-pairs", "Huffman's code on two symbols at a time", encode_huffman_pairs,
                          decode_huffman_pairs, explain_huffman_pairs};

}  // namespace zoe::textbook
