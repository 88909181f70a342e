// Golomb's code divides a symbol by m, and sends the quotient in unary and the remainder in binary. It is the best
// prefix code for a geometric distribution, which prediction errors come close to, and m is its whole table.
// Rice's code is the case where m is a power of two, so that dividing is shifting.

#include <fmt/format.h>

#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

class GolombCode {
 public:
  explicit GolombCode(uint32_t m) : m_(m), long_bits_(bits_for(m)), short_words_((1U << long_bits_) - m) {}

  uint64_t length(Symbol symbol) const { return symbol / m_ + 1 + long_bits_ - (symbol % m_ < short_words_ ? 1 : 0); }

  void put(Symbol symbol, BitWriter& out) const {
    for (uint32_t i = 0; i < symbol / m_; ++i) out.put_bit(true);
    out.put_bit(false);
    const uint32_t remainder = symbol % m_;
    if (remainder < short_words_) {
      out.put(remainder, long_bits_ - 1);
    } else {
      out.put(remainder + short_words_, long_bits_);
    }
  }

  uint64_t get(BitReader& in) const {
    uint64_t quotient = 0;
    while (in.get_bit()) ++quotient;
    if (m_ == 1) return quotient;
    uint32_t remainder = in.get(long_bits_ - 1);
    if (remainder >= short_words_) remainder = 2 * remainder + in.get(1) - short_words_;
    return quotient * m_ + remainder;
  }

 private:
  uint32_t m_;
  int long_bits_;
  uint32_t short_words_;  ///< Unless m is a power of two, this many of the remainders can do with a bit less.
};

/// How the search for m goes from one candidate to the next.
using NextDivisor = uint32_t (*)(uint32_t);
constexpr uint32_t any_divisor(uint32_t m) { return m + 1 + m / 256; }
constexpr uint32_t power_of_two(uint32_t m) { return 2 * m; }

uint32_t best_divisor(const Message& message, NextDivisor next) {
  const Histogram histogram = histogram_of(message.symbols);
  uint32_t best = 1;
  uint64_t fewest_bits = UINT64_MAX;
  for (uint32_t m = 1; m <= message.shape().alphabet_size(); m = next(m)) {
    const GolombCode code(m);
    uint64_t bits = 0;
    for (const auto& [symbol, count] : histogram) bits += count * code.length(symbol);
    if (bits < fewest_bits) {
      fewest_bits = bits;
      best = m;
    }
  }
  return best;
}

template <NextDivisor kNext>
void encode_golomb(const Message& message, BitWriter& out) {
  const uint32_t m = best_divisor(message, kNext);
  out.put(m - 1, message.bits);
  const GolombCode code(m);
  for (const Symbol symbol : message.symbols) code.put(symbol, out);
}

Symbols decode_golomb(BitReader& in, const MessageShape& shape) {
  const GolombCode code(in.get(shape.bits) + 1);
  Symbols symbols;
  while (symbols.size() < shape.length) {
    const uint64_t symbol = code.get(in);
    require(symbol < shape.alphabet_size(), "a symbol lies outside the alphabet");
    symbols.push_back(static_cast<Symbol>(symbol));
  }
  return symbols;
}

template <NextDivisor kNext>
Explanation explain_golomb(const Example& example) {
  const uint32_t m = best_divisor(example.message, kNext);
  Explanation table = code_table(example, [&](Symbol symbol, BitWriter& out) { GolombCode(m).put(symbol, out); });
  table.notes.push_back(fmt::format("The best divisor is m = {}.", m));
  return table;
}

}  // namespace

const Coder kGolomb{"golomb", "The quotient by the best divisor in unary, the remainder in binary",
                    encode_golomb<any_divisor>, decode_golomb, explain_golomb<any_divisor>};

const Coder kRice{"rice", "Golomb's code with a power of two as the divisor", encode_golomb<power_of_two>,
                  decode_golomb, explain_golomb<power_of_two>};

}  // namespace zoe::textbook
