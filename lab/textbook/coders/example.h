#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lab/textbook/bit_stream.h"
#include "lab/textbook/coders/message.h"

namespace zoe::textbook {

/// A short text to be coded as on a blackboard: the alphabet is just its own letters, numbered in order from 0.
struct Example {
  /// Takes each UTF-8 character as a letter. Throws UsageError if there are none or too many.
  explicit Example(std::string_view text);

  /// A stretch of the text.
  std::string spell(size_t start, size_t length) const;

  std::vector<std::string> letters;  ///< How each symbol is printed.
  Message message;
};

/// A coder's working: a table, and remarks below it.
struct Explanation {
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows{};
  std::vector<std::string> notes{};
};

/// The working of any coder that gives each symbol a codeword of its own.
Explanation code_table(const Example& example, const std::function<void(Symbol, BitWriter&)>& put_codeword);

}  // namespace zoe::textbook
