// LZ77 uses the recent past as its dictionary. Every step is a triple: how far back the longest match lies, how long
// it is, and the symbol that follows it.

#include <fmt/format.h>

#include "lab/textbook/coders/coder.h"
#include "lab/textbook/coders/sliding_window.h"

namespace zoe::textbook {
namespace {

struct Triple {
  Match match;
  Symbol next = 0;
};

std::vector<Triple> lz77_triples(const Message& message) {
  SlidingWindow window(message);
  std::vector<Triple> triples;
  for (size_t position = 0; position < message.symbols.size();) {
    const Match match = window.longest_match(position, message.symbols.size() - position - 1);
    position += match.length;
    triples.push_back({match, message.symbols[position++]});
  }
  return triples;
}

void encode_lz77(const Message& message, BitWriter& out) {
  for (const auto& [match, next] : lz77_triples(message)) {
    out.put(match.length > 0 ? match.distance - 1 : 0, kWindowBits);
    out.put_number(match.length);
    out.put(next, message.bits);
  }
}

Symbols decode_lz77(BitReader& in, const MessageShape& shape) {
  Symbols symbols;
  while (symbols.size() < shape.length) {
    const Match match{.distance = in.get(kWindowBits) + 1, .length = in.get_number()};
    if (match.length > 0) append_match(symbols, match, shape.length - 1);
    symbols.push_back(in.get(shape.bits));
  }
  return symbols;
}

Explanation explain_lz77(const Example& example) {
  Explanation table{{"text", "(distance, length, next)"}};
  size_t position = 0;
  for (const auto& [match, next] : lz77_triples(example.message)) {
    table.rows.push_back({example.spell(position, match.length + 1),
                          fmt::format("({}, {}, {})", match.distance, match.length, example.letters[next])});
    position += match.length + 1;
  }
  return table;
}

}  // namespace

const Coder kLz77{"lz77", "Triples of distance, length and next symbol, in a window of 4096", encode_lz77, decode_lz77,
                  explain_lz77};

}  // namespace zoe::textbook
