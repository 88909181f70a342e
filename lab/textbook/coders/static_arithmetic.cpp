// Arithmetic coding with a static model: count the symbols, send the counts, and give each symbol its exact share.
// Apart from that table, the result is within two bits of the entropy.

#include <algorithm>

#include "lab/textbook/coders/arithmetic.h"
#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

class StaticModel {
 public:
  StaticModel(const Histogram& histogram, Symbol alphabet_size) : below_(alphabet_size + 1) {
    for (const auto& [symbol, count] : histogram) below_[symbol + 1] = count;
    for (Symbol symbol = 0; symbol < alphabet_size; ++symbol) below_[symbol + 1] += below_[symbol];
  }

  uint32_t total() const { return below_.back(); }
  Share share(Symbol symbol) const { return {below_[symbol], below_[symbol + 1], total()}; }
  Symbol symbol_at(uint32_t target) const { return std::ranges::upper_bound(below_, target) - below_.begin() - 1; }

 private:
  std::vector<uint32_t> below_;  ///< For each symbol, the summed counts of all smaller ones.
};

void put_counts(const Histogram& histogram, BitWriter& out) {
  Symbol next = 0;
  for (const auto& [symbol, count] : histogram) {
    out.put_number(symbol - next);
    out.put_number(count - 1);
    next = symbol + 1;
  }
}

/// The table ends when its counts add up to the message's length.
Histogram get_counts(BitReader& in, const MessageShape& shape) {
  Histogram histogram;
  uint64_t next = 0;
  for (uint64_t uncounted = shape.length; uncounted > 0;) {
    const uint64_t symbol = next + in.get_number();
    const uint64_t count = uint64_t{in.get_number()} + 1;
    require(symbol < shape.alphabet_size() && count <= uncounted, "the table of counts does not fit the data");
    histogram.push_back({static_cast<Symbol>(symbol), count});
    next = symbol + 1;
    uncounted -= count;
  }
  return histogram;
}

void encode_static_arithmetic(const Message& message, BitWriter& out) {
  const Histogram histogram = histogram_of(message.symbols);
  put_counts(histogram, out);
  const StaticModel model(histogram, message.shape().alphabet_size());
  ArithmeticEncoder encoder(out);
  for (const Symbol symbol : message.symbols) encoder.put(model.share(symbol));
  encoder.finish();
}

Symbols decode_static_arithmetic(BitReader& in, const MessageShape& shape) {
  const StaticModel model(get_counts(in, shape), shape.alphabet_size());
  ArithmeticDecoder decoder(in);
  Symbols symbols;
  while (symbols.size() < shape.length) {
    symbols.push_back(model.symbol_at(decoder.target(model.total())));
    decoder.take(model.share(symbols.back()));
  }
  decoder.finish();
  return symbols;
}

Explanation explain_static_arithmetic(const Example& example) {
  const StaticModel model(histogram_of(example.message.symbols), example.message.shape().alphabet_size());
  std::vector<Share> shares;
  shares.reserve(example.message.symbols.size());
  for (const Symbol symbol : example.message.symbols) shares.push_back(model.share(symbol));
  return interval_table(example, shares);
}

}  // namespace

const Coder kStaticArithmetic{"arithmetic", "Integer arithmetic coding with E1/E2/E3 scaling and a table of counts",
                              encode_static_arithmetic, decode_static_arithmetic, explain_static_arithmetic};

}  // namespace zoe::textbook
