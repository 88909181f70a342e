// Run-length coding: each run of equal symbols becomes the symbol and the run's length.

#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

size_t run_at(const Symbols& symbols, size_t start) {
  size_t length = 1;
  while (start + length < symbols.size() && symbols[start + length] == symbols[start]) ++length;
  return length;
}

/// Runs of a binary source alternate, so only the first needs its symbol, as on a fax.
bool symbol_is_implied(int bits, size_t start) { return bits == 1 && start > 0; }

void put_run(const Message& message, size_t start, size_t length, BitWriter& out) {
  if (!symbol_is_implied(message.bits, start)) out.put(message.symbols[start], message.bits);
  out.put_number(length - 1);
}

void encode_run_length(const Message& message, BitWriter& out) {
  for (size_t start = 0; start < message.symbols.size();) {
    const size_t length = run_at(message.symbols, start);
    put_run(message, start, length, out);
    start += length;
  }
}

Symbols decode_run_length(BitReader& in, const MessageShape& shape) {
  Symbols symbols;
  while (symbols.size() < shape.length) {
    const Symbol symbol = symbol_is_implied(shape.bits, symbols.size()) ? 1 - symbols.back() : in.get(shape.bits);
    const size_t length = size_t{in.get_number()} + 1;
    require(length <= shape.length - symbols.size(), "a run passes the end of the data");
    symbols.insert(symbols.end(), length, symbol);
  }
  return symbols;
}

Explanation explain_run_length(const Example& example) {
  Explanation table{{"letter", "run", "bits"}};
  for (size_t start = 0; start < example.message.symbols.size();) {
    const size_t length = run_at(example.message.symbols, start);
    BitWriter out;
    put_run(example.message, start, length, out);
    table.rows.push_back({example.spell(start, 1), std::to_string(length), out.digits()});
    start += length;
  }
  return table;
}

}  // namespace

const Coder kRunLength{"run-length", "Each run of equal symbols as the symbol and an Exp-Golomb length",
                       encode_run_length, decode_run_length, explain_run_length};

}  // namespace zoe::textbook
