// Binary context coding in the manner of JBIG. The symbols are cut into bit planes, the most significant first. Ten
// bits around the next one (?) form its context, and each context learns its own odds for the arithmetic coder:
//
//       x x x
//     x x x x x
//     x x ?
//
// One more bit of context, which JBIG lacks, says whether a higher plane has already shown the symbol to be large.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lab/textbook/coders/arithmetic.h"
#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

constexpr int kTemplateBits = 10;

class BitOdds {
 public:
  uint32_t total() const { return zeros_ + ones_; }
  Share share(bool bit) const { return bit ? Share{zeros_, total(), total()} : Share{0, zeros_, total()}; }
  bool bit_at(uint32_t target) const { return target >= zeros_; }

  /// Steps of two from a start at one are the Krichevsky-Trofimov estimate, which learns a lopsided context quickly.
  void count(bool bit) {
    (bit ? ones_ : zeros_) += 2;
    if (total() < kLimit) return;
    zeros_ = (zeros_ + 1) / 2;
    ones_ = (ones_ + 1) / 2;
  }

 private:
  static constexpr uint32_t kLimit = 1 << 13;

  uint32_t zeros_ = 1;
  uint32_t ones_ = 1;
};

/// The walk that encoder and decoder share. `code_bit(index, plane, context, odds)` writes or reads one bit and returns
/// it; the result is the symbols that those bits make up.
template <class CodeBit>
Symbols walk_bit_planes(const MessageShape& shape, CodeBit code_bit) {
  // The template wraps around the ends of rows. With rows of five it covers the recent past of a plain file.
  const size_t row = std::max<size_t>(shape.row_width, 5);
  const std::array<size_t, kTemplateBits> distances{2 * row + 1, 2 * row, 2 * row - 1, row + 2, row + 1,
                                                    row,         row - 1, row - 2,     2,       1};
  Symbols known(shape.length, 0);
  for (int plane = shape.bits - 1; plane >= 0; --plane) {
    std::vector<BitOdds> odds(2 << kTemplateBits);
    for (size_t i = 0; i < shape.length; ++i) {
      uint32_t context = known[i] != 0 ? 1 : 0;
      for (const size_t distance : distances) {
        context = 2 * context + (i >= distance ? known[i - distance] >> plane & 1 : 0);
      }
      const bool bit = code_bit(i, plane, context, odds[context]);
      odds[context].count(bit);
      known[i] |= static_cast<Symbol>(bit) << plane;
    }
  }
  return known;
}

bool bit_of(Symbol symbol, int plane) { return (symbol >> plane & 1) != 0; }

void encode_binary_context(const Message& message, BitWriter& out) {
  ArithmeticEncoder encoder(out);
  walk_bit_planes(message.shape(), [&](size_t i, int plane, uint32_t /*context*/, const BitOdds& odds) {
    const bool bit = bit_of(message.symbols[i], plane);
    encoder.put(odds.share(bit));
    return bit;
  });
  encoder.finish();
}

Symbols decode_binary_context(BitReader& in, const MessageShape& shape) {
  ArithmeticDecoder decoder(in);
  Symbols symbols = walk_bit_planes(shape, [&](size_t /*i*/, int /*plane*/, uint32_t /*context*/, const BitOdds& odds) {
    const bool bit = odds.bit_at(decoder.target(odds.total()));
    decoder.take(odds.share(bit));
    return bit;
  });
  decoder.finish();
  return symbols;
}

Explanation explain_binary_context(const Example& example) {
  Explanation table{{"plane", "letter", "context", "bit", "its probability"}};
  walk_bit_planes(example.message.shape(), [&](size_t i, int plane, uint32_t context, const BitOdds& odds) {
    const bool bit = bit_of(example.message.symbols[i], plane);
    const Share share = odds.share(bit);
    table.rows.push_back({std::to_string(plane), example.spell(i, 1),
                          fmt::format("{:0{}b}", context, kTemplateBits + 1), bit ? "1" : "0",
                          fmt::format("{}/{}", share.to - share.from, share.total)});
    return bit;
  });
  return table;
}

}  // namespace

const Coder kBinaryContext{"context", "Bit planes, each bit arithmetic-coded given ten neighbours, as in JBIG",
                           encode_binary_context, decode_binary_context, explain_binary_context};

}  // namespace zoe::textbook
