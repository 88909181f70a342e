// LZ78 collects phrases in a dictionary that starts with only the empty one. Every step sends the longest known phrase
// and the symbol after it, and the two together become a new phrase. A full dictionary starts afresh.

#include <fmt/format.h>

#include "lab/textbook/coders/coder.h"
#include "lab/textbook/coders/phrase_book.h"

namespace zoe::textbook {
namespace {

constexpr size_t kLz78Capacity = size_t{1} << 16;

struct Lz78Step {
  uint32_t phrase = 0;
  Symbol next = 0;
  size_t length = 0;  ///< Of both together.
};

/// The phrases that are known at a step, the empty one included.
uint32_t lz78_known(size_t step) { return 1 + step % kLz78Capacity; }

std::vector<Lz78Step> lz78_steps(const Symbols& symbols) {
  PhraseBook book;
  std::vector<Lz78Step> steps;
  Lz78Step step;
  for (size_t i = 0; i < symbols.size(); ++i) {
    step.next = symbols[i];
    ++step.length;
    const std::optional<uint32_t> longer = book.find_or_add(step.phrase, step.next, lz78_known(steps.size()));
    if (longer && i + 1 < symbols.size()) {
      step.phrase = *longer;
      continue;
    }
    steps.push_back(step);
    step = {};
    if (lz78_known(steps.size()) == 1) book.clear();
  }
  return steps;
}

void encode_lz78(const Message& message, BitWriter& out) {
  const std::vector<Lz78Step> steps = lz78_steps(message.symbols);
  for (size_t i = 0; i < steps.size(); ++i) {
    out.put(steps[i].phrase, bits_for(lz78_known(i)));
    out.put(steps[i].next, message.bits);
  }
}

Symbols decode_lz78(BitReader& in, const MessageShape& shape) {
  Symbols symbols;
  std::vector<Phrase> phrases;
  for (size_t step = 0; symbols.size() < shape.length; ++step) {
    if (lz78_known(step) == 1) phrases = {Phrase{}};
    const uint32_t number = in.get(bits_for(phrases.size()));
    require(number < phrases.size(), "a phrase is not in the dictionary");
    const size_t start = symbols.size();
    append_phrase(symbols, phrases[number], shape.length - 1);
    symbols.push_back(in.get(shape.bits));
    phrases.push_back({start, symbols.size() - start});
  }
  return symbols;
}

Explanation explain_lz78(const Example& example) {
  Explanation table{{"(phrase, next)", "new entry"}};
  size_t position = 0;
  for (const Lz78Step& step : lz78_steps(example.message.symbols)) {
    table.rows.push_back({fmt::format("({}, {})", step.phrase, example.letters[step.next]),
                          fmt::format("{} = {}", lz78_known(table.rows.size()), example.spell(position, step.length))});
    position += step.length;
  }
  return table;
}

}  // namespace

const Coder kLz78{"lz78", "Pairs of a known phrase and the next symbol, which make a new phrase", encode_lz78,
                  decode_lz78, explain_lz78};

}  // namespace zoe::textbook
