#include "lab/textbook/coders/prefix_code.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace zoe::textbook {

double kraft_sum(const CodeLengths& lengths) {
  double sum = 0;
  for (const CodeLength& entry : lengths) sum += std::exp2(-entry.length);
  return sum;
}

PrefixCode::PrefixCode(CodeLengths lengths) : in_code_order_(std::move(lengths)) {
  std::ranges::stable_sort(in_code_order_, {}, &CodeLength::length);
  Codeword next;
  for (const auto& [symbol, length] : in_code_order_) {
    require(length >= 1 && length <= kMaxLength, "a codeword has an impossible length");
    next = {next.value << (length - next.length), length};
    require(next.value >> length == 0, "the code table has too many short codewords");
    codewords_[symbol] = next;
    ++words_of_length_[length];
    ++next.value;
  }
}

void PrefixCode::put(Symbol symbol, BitWriter& out) const {
  const Codeword& codeword = codewords_.at(symbol);
  out.put(codeword.value, codeword.length);
}

Symbol PrefixCode::get(BitReader& in) const {
  uint64_t shorter_words = 0;
  uint64_t rank = 0;  // Of the bits read so far, counted from the first codeword of their length.
  for (int length = 1; length <= kMaxLength; ++length) {
    rank = 2 * rank + static_cast<uint64_t>(in.get_bit());
    if (rank < words_of_length_[length]) return in_code_order_[shorter_words + rank].symbol;
    rank -= words_of_length_[length];
    shorter_words += words_of_length_[length];
  }
  throw StreamError("a codeword is not in the table");
}

void put_prefix_coded(std::span<const Symbol> symbols, const CodeLengths& lengths, BitWriter& out) {
  out.put_number(lengths.size());
  Symbol next = 0;
  for (const auto& [symbol, length] : lengths) {
    out.put_number(symbol - next);
    out.put(length, bits_for(PrefixCode::kMaxLength + 1));
    next = symbol + 1;
  }
  const PrefixCode code(lengths);
  for (const Symbol symbol : symbols) code.put(symbol, out);
}

Symbols get_prefix_coded(BitReader& in, size_t count, uint64_t alphabet_size) {
  CodeLengths lengths;
  uint64_t next = 0;
  for (uint32_t entries = in.get_number(); entries > 0; --entries) {
    const uint64_t symbol = next + in.get_number();
    require(symbol < alphabet_size, "the code table has a symbol outside the alphabet");
    lengths.push_back({static_cast<Symbol>(symbol), static_cast<int>(in.get(bits_for(PrefixCode::kMaxLength + 1)))});
    next = symbol + 1;
  }
  const PrefixCode code(std::move(lengths));
  Symbols symbols;
  while (symbols.size() < count) symbols.push_back(code.get(in));
  return symbols;
}

Symbols decode_prefix_code(BitReader& in, const MessageShape& shape) {
  return get_prefix_coded(in, shape.length, shape.alphabet_size());
}

}  // namespace zoe::textbook
