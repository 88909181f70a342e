#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "lab/textbook/bit_stream.h"
#include "lab/textbook/coders/message.h"

namespace zoe::textbook {

struct CodeLength {
  Symbol symbol = 0;
  int length = 0;
};

/// In the order of the histogram that they were made for.
using CodeLengths = std::vector<CodeLength>;

/// The sum of 2^-length. A prefix code with these lengths exists exactly if it is at most 1.
double kraft_sum(const CodeLengths& lengths);

/// The canonical prefix code: codewords count upwards, shortest first, so their lengths are all that must be sent.
class PrefixCode {
 public:
  static constexpr int kMaxLength = 62;

  /// Throws StreamError if no prefix code has these lengths.
  explicit PrefixCode(CodeLengths lengths);

  void put(Symbol symbol, BitWriter& out) const;
  Symbol get(BitReader& in) const;

  /// The symbols in the order of their codewords.
  const CodeLengths& in_code_order() const { return in_code_order_; }

 private:
  struct Codeword {
    uint64_t value = 0;
    int length = 0;
  };

  CodeLengths in_code_order_;
  std::array<uint64_t, kMaxLength + 1> words_of_length_{};
  std::unordered_map<Symbol, Codeword> codewords_;
};

/// Writes the table of lengths, then each symbol's codeword.
void put_prefix_coded(std::span<const Symbol> symbols, const CodeLengths& lengths, BitWriter& out);
Symbols get_prefix_coded(BitReader& in, size_t count, uint64_t alphabet_size);

/// The decoder of every coder that only calls put_prefix_coded(): it need not know how the lengths were chosen.
Symbols decode_prefix_code(BitReader& in, const MessageShape& shape);

}  // namespace zoe::textbook
