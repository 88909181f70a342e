// The shift code: words of one width, of which the last, all ones, means "add this much and read on". With 2 bits,
// 0 to 4 are 00, 01, 10, 11 00 and 11 01. It suits sources in which small symbols are the common ones.

#include <fmt/format.h>

#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

constexpr Symbol shift_word(int width) { return (Symbol{1} << width) - 1; }

void put_shifted(Symbol symbol, int width, BitWriter& out) {
  for (; symbol >= shift_word(width); symbol -= shift_word(width)) out.put(shift_word(width), width);
  out.put(symbol, width);
}

int best_shift_width(const Message& message) {
  const Histogram histogram = histogram_of(message.symbols);
  const auto cost = [&](int width) {
    uint64_t bits = 0;
    for (const auto& [symbol, count] : histogram) bits += count * (symbol / shift_word(width) + 1) * width;
    return bits;
  };
  int best = 1;
  for (int width = 2; width <= message.bits; ++width) {
    if (cost(width) < cost(best)) best = width;
  }
  return best;
}

void encode_shift_code(const Message& message, BitWriter& out) {
  const int width = best_shift_width(message);
  out.put(width - 1, 4);
  for (const Symbol symbol : message.symbols) put_shifted(symbol, width, out);
}

Symbols decode_shift_code(BitReader& in, const MessageShape& shape) {
  const int width = static_cast<int>(in.get(4)) + 1;
  Symbols symbols;
  Symbol sum = 0;
  while (symbols.size() < shape.length) {
    const Symbol word = in.get(width);
    sum += word;
    require(sum < shape.alphabet_size(), "a symbol is shifted out of the alphabet");
    if (word == shift_word(width)) continue;
    symbols.push_back(sum);
    sum = 0;
  }
  return symbols;
}

Explanation explain_shift_code(const Example& example) {
  const int width = best_shift_width(example.message);
  Explanation table = code_table(example, [&](Symbol symbol, BitWriter& out) { put_shifted(symbol, width, out); });
  table.notes.push_back(
      fmt::format("The best word width is {}; a word of all ones adds {}.", width, shift_word(width)));
  return table;
}

}  // namespace

const Coder kShiftCode{"shift", "Short words of one width, with one word that shifts to the next group of symbols",
                       encode_shift_code, decode_shift_code, explain_shift_code};

}  // namespace zoe::textbook
