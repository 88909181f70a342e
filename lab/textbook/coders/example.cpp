#include "lab/textbook/coders/example.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace zoe::textbook {
namespace {

constexpr size_t kMaxExampleLetters = 4096;

std::vector<std::string> characters_of(std::string_view text) {
  std::vector<std::string> characters;
  for (const char byte : text) {
    const bool continues_character = (byte & 0xC0) == 0x80 && !characters.empty();
    if (!continues_character) characters.emplace_back();
    characters.back() += byte;
  }
  return characters;
}

std::string made_visible(const std::string& character) {
  const auto first = static_cast<uint8_t>(character[0]);
  if (first == ' ') return "␣";
  return first < ' ' || first == 0x7F ? fmt::format("\\x{:02x}", first) : character;
}

}  // namespace

Example::Example(std::string_view text) {
  const std::vector<std::string> characters = characters_of(text);
  if (characters.empty() || characters.size() > kMaxExampleLetters) {
    throw UsageError(fmt::format("the text has {} characters; give 1 to {}, such as ABRACADABRA", characters.size(),
                                 kMaxExampleLetters));
  }
  const std::set<std::string> distinct(characters.begin(), characters.end());
  const std::vector<std::string> alphabet(distinct.begin(), distinct.end());
  for (const std::string& letter : alphabet) letters.push_back(made_visible(letter));
  for (const std::string& character : characters) {
    message.symbols.push_back(std::ranges::lower_bound(alphabet, character) - alphabet.begin());
  }
  message.bits = std::max(1, bits_for(alphabet.size()));
}

std::string Example::spell(size_t start, size_t length) const {
  std::string text;
  for (size_t i = start; i < start + length; ++i) text += letters[message.symbols[i]];
  return text;
}

Explanation code_table(const Example& example, const std::function<void(Symbol, BitWriter&)>& put_codeword) {
  Explanation table{{"letter", "number", "count", "codeword"}};
  for (const auto& [symbol, count] : histogram_of(example.message.symbols)) {
    BitWriter codeword;
    put_codeword(symbol, codeword);
    table.rows.push_back({example.letters[symbol], std::to_string(symbol), std::to_string(count), codeword.digits()});
  }
  BitWriter coded;
  for (const Symbol symbol : example.message.symbols) put_codeword(symbol, coded);
  table.notes.push_back(fmt::format("Codewords: {} ({} bits)", coded.digits(), coded.size_in_bits()));
  return table;
}

}  // namespace zoe::textbook
