#pragma once

#include <optional>
#include <unordered_map>

#include "lab/textbook/coders/message.h"
#include "lab/textbook/coders/sliding_window.h"

namespace zoe::textbook {

/// The encoder's dictionary in LZ78 and LZW. Every phrase is an earlier phrase and one more symbol.
class PhraseBook {
 public:
  /// The number of this longer phrase. If the book lacks it, gives nothing and enters it as `new_number`.
  std::optional<uint32_t> find_or_add(uint32_t phrase, Symbol next, uint32_t new_number) {
    const auto [entry, added] = numbers_.try_emplace(uint64_t{phrase} << 32 | next, new_number);
    return added ? std::nullopt : std::optional(entry->second);
  }

  void clear() { numbers_.clear(); }

 private:
  std::unordered_map<uint64_t, uint32_t> numbers_;
};

/// The decoder needs no such book: each phrase stands somewhere in what it has decoded.
struct Phrase {
  size_t start = 0;
  size_t length = 0;
};

inline void append_phrase(Symbols& symbols, const Phrase& phrase, size_t max_size) {
  append_match(symbols, {.distance = symbols.size() - phrase.start, .length = phrase.length}, max_size);
}

}  // namespace zoe::textbook
