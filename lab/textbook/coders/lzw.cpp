// LZW is LZ78 without the plain symbols. The dictionary starts with the whole alphabet; every step sends the longest
// known phrase, and enters that phrase with the first symbol of the next. Codes are as wide as the dictionary needs so
// far, and when it is full, both ends start afresh.

#include <fmt/format.h>

#include <algorithm>

#include "lab/textbook/coders/coder.h"
#include "lab/textbook/coders/phrase_book.h"

namespace zoe::textbook {
namespace {

struct LzwStep {
  uint32_t code = 0;
  size_t length = 0;
};

/// The size of the dictionary at a step. It grows to 16-bit codes, or further if the alphabet alone is nearly as large.
uint32_t lzw_known(size_t step, Symbol alphabet_size) {
  const uint32_t capacity = std::max(uint32_t{1} << 16, 4 * alphabet_size);
  return alphabet_size + step % (capacity - alphabet_size + 1);
}

std::vector<LzwStep> lzw_steps(const Symbols& symbols, Symbol alphabet_size) {
  if (symbols.empty()) return {};
  PhraseBook book;
  std::vector<LzwStep> steps;
  LzwStep step{symbols[0], 1};
  for (const Symbol next : std::span(symbols).subspan(1)) {
    if (const auto longer = book.find_or_add(step.code, next, lzw_known(steps.size(), alphabet_size))) {
      step = {*longer, step.length + 1};
      continue;
    }
    steps.push_back(step);
    step = {next, 1};
    if (lzw_known(steps.size(), alphabet_size) == alphabet_size) book.clear();
  }
  steps.push_back(step);
  return steps;
}

void encode_lzw(const Message& message, BitWriter& out) {
  const Symbol alphabet_size = message.shape().alphabet_size();
  const std::vector<LzwStep> steps = lzw_steps(message.symbols, alphabet_size);
  for (size_t i = 0; i < steps.size(); ++i) out.put(steps[i].code, bits_for(lzw_known(i, alphabet_size)));
}

Symbols decode_lzw(BitReader& in, const MessageShape& shape) {
  const Symbol alphabet_size = shape.alphabet_size();
  Symbols symbols;
  std::vector<Phrase> phrases;
  for (size_t step = 0; symbols.size() < shape.length; ++step) {
    const uint32_t known = lzw_known(step, alphabet_size);
    if (known == alphabet_size) phrases.clear();
    const uint32_t code = in.get(bits_for(known));
    require(code < known, "a code is not in the dictionary");
    const size_t start = symbols.size();
    if (code < alphabet_size) {
      symbols.push_back(code);
    } else {
      append_phrase(symbols, phrases[code - alphabet_size], shape.length);
    }
    // The new phrase ends with a symbol that is yet to be decoded, and the very next code may name it. No special case
    // is needed: a copy goes symbol by symbol, so it has written that symbol by the time it comes to read it.
    phrases.push_back({start, symbols.size() - start + 1});
  }
  return symbols;
}

/// Codes are shown counting from 1, as the textbooks do.
Explanation explain_lzw(const Example& example) {
  const auto alphabet_size = static_cast<Symbol>(example.letters.size());
  Explanation table{{"phrase", "code", "new entry"}};
  std::string start = "The dictionary starts as";
  for (Symbol i = 0; i < alphabet_size; ++i) start += fmt::format(" {}={}", example.letters[i], i + 1);
  std::string codes = "Codes:";
  size_t position = 0;
  for (const auto& [code, length] : lzw_steps(example.message.symbols, alphabet_size)) {
    const bool last = position + length == example.message.symbols.size();
    const uint32_t entry = lzw_known(table.rows.size(), alphabet_size) + 1;
    table.rows.push_back({example.spell(position, length), std::to_string(code + 1),
                          last ? "" : fmt::format("{} = {}", entry, example.spell(position, length + 1))});
    codes += fmt::format(" {}", code + 1);
    position += length;
  }
  table.notes = {start, codes};
  return table;
}

}  // namespace

const Coder kLzw{"lzw", "Codes of known phrases alone, growing to 16 bits, with a reset when the dictionary is full",
                 encode_lzw, decode_lzw, explain_lzw};

}  // namespace zoe::textbook
