// LZSS mends LZ77's waste on short matches. One bit says whether a match or a plain symbol follows, and a match is
// only sent where it is the cheaper of the two.

#include <fmt/format.h>

#include "lab/textbook/coders/coder.h"
#include "lab/textbook/coders/sliding_window.h"

namespace zoe::textbook {
namespace {

/// The shortest match costs a flag, a distance and one bit of length; a plain symbol costs a flag and its bits.
size_t shortest_match(int bits) { return (kWindowBits + 2) / (bits + 1) + 1; }

/// A distance of 0 stands for one plain symbol.
std::vector<Match> lzss_steps(const Message& message) {
  SlidingWindow window(message);
  std::vector<Match> steps;
  for (size_t position = 0; position < message.symbols.size(); position += steps.back().length) {
    const Match match = window.longest_match(position, message.symbols.size() - position);
    steps.push_back(match.length >= shortest_match(message.bits) ? match : Match{.distance = 0, .length = 1});
  }
  return steps;
}

void encode_lzss(const Message& message, BitWriter& out) {
  size_t position = 0;
  for (const auto& [distance, length] : lzss_steps(message)) {
    out.put_bit(distance > 0);
    if (distance > 0) {
      out.put(distance - 1, kWindowBits);
      out.put_number(length - shortest_match(message.bits));
    } else {
      out.put(message.symbols[position], message.bits);
    }
    position += length;
  }
}

Symbols decode_lzss(BitReader& in, const MessageShape& shape) {
  Symbols symbols;
  while (symbols.size() < shape.length) {
    if (in.get_bit()) {
      const Match match{.distance = in.get(kWindowBits) + 1, .length = in.get_number() + shortest_match(shape.bits)};
      append_match(symbols, match, shape.length);
    } else {
      symbols.push_back(in.get(shape.bits));
    }
  }
  return symbols;
}

Explanation explain_lzss(const Example& example) {
  Explanation table{{"text", "flag", "letter or (distance, length)"}};
  // Letters count as bytes here. At their two or three bits, no match in a short text would ever pay.
  const Message as_bytes{example.message.symbols, std::max(example.message.bits, 8)};
  size_t position = 0;
  for (const auto& [distance, length] : lzss_steps(as_bytes)) {
    const std::string text = example.spell(position, length);
    table.rows.push_back(
        {text, distance > 0 ? "1" : "0", distance > 0 ? fmt::format("({}, {})", distance, length) : text});
    position += length;
  }
  table.notes.push_back(fmt::format("With letters of {} bits, a match pays from length {}.", as_bytes.bits,
                                    shortest_match(as_bytes.bits)));
  return table;
}

}  // namespace

const Coder kLzss{"lzss", "LZ77 with a flag that chooses between a match and a plain symbol", encode_lzss, decode_lzss,
                  explain_lzss};

}  // namespace zoe::textbook
