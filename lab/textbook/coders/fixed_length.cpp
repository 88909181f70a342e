// The fixed-length code: every symbol gets as many bits as the largest one needs. All other coders try to beat it.

#include <algorithm>

#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

int width_of_largest(const Symbols& symbols) {
  return symbols.empty() ? 1 : std::max(1, bits_for(std::ranges::max(symbols) + 1));
}

void encode_fixed_length(const Message& message, BitWriter& out) {
  const int width = width_of_largest(message.symbols);
  out.put(width - 1, 4);
  for (const Symbol symbol : message.symbols) out.put(symbol, width);
}

Symbols decode_fixed_length(BitReader& in, const MessageShape& shape) {
  const int width = static_cast<int>(in.get(4)) + 1;
  require(width <= shape.bits, "the codewords are wider than the symbols");
  Symbols symbols;
  while (symbols.size() < shape.length) symbols.push_back(in.get(width));
  return symbols;
}

Explanation explain_fixed_length(const Example& example) {
  const int width = width_of_largest(example.message.symbols);
  return code_table(example, [&](Symbol symbol, BitWriter& out) { out.put(symbol, width); });
}

}  // namespace

const Coder kFixedLength{"fixed", "Every symbol in as many bits as the largest needs", encode_fixed_length,
                         decode_fixed_length, explain_fixed_length};

}  // namespace zoe::textbook
