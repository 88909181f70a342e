// Arithmetic coding with an adaptive model: all symbols start equally likely, and both ends count what they see. No
// table is sent. Because old counts fade, it follows a source that changes, and can beat the entropy of the whole.

#include "lab/textbook/coders/arithmetic.h"
#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

/// The counts are the leaves of a binary tree in which each node holds the sum of its children, so that no step has to
/// visit the whole alphabet. Node 1 is the root, and the children of node n are 2n and 2n + 1.
class AdaptiveModel {
 public:
  explicit AdaptiveModel(Symbol alphabet_size) : first_leaf_(alphabet_size), sums_(size_t{2} * alphabet_size, 1) {
    add_up();
  }

  uint32_t total() const { return sums_[1]; }

  Share share(Symbol symbol) const {
    uint32_t below = 0;
    for (size_t node = first_leaf_ + symbol; node > 1; node /= 2) {
      if (node % 2 == 1) below += sums_[node - 1];
    }
    return {below, below + sums_[first_leaf_ + symbol], total()};
  }

  Symbol symbol_at(uint32_t target) const {
    size_t node = 1;
    while (node < first_leaf_) {
      node *= 2;
      if (target >= sums_[node]) target -= sums_[node++];
    }
    return node - first_leaf_;
  }

  void count(Symbol symbol) {
    for (size_t node = first_leaf_ + symbol; node >= 1; node /= 2) ++sums_[node];
    if (total() < kMemory * first_leaf_) return;
    for (size_t leaf = first_leaf_; leaf < sums_.size(); ++leaf) sums_[leaf] = (sums_[leaf] + 1) / 2;
    add_up();
  }

 private:
  /// Counts are halved when their mean reaches this. Less follows changes faster, but gives unused symbols more room.
  static constexpr size_t kMemory = 128;

  void add_up() {
    for (size_t node = first_leaf_ - 1; node >= 1; --node) sums_[node] = sums_[2 * node] + sums_[2 * node + 1];
  }

  size_t first_leaf_;
  std::vector<uint32_t> sums_;
};

void encode_adaptive_arithmetic(const Message& message, BitWriter& out) {
  AdaptiveModel model(message.shape().alphabet_size());
  ArithmeticEncoder encoder(out);
  for (const Symbol symbol : message.symbols) {
    encoder.put(model.share(symbol));
    model.count(symbol);
  }
  encoder.finish();
}

Symbols decode_adaptive_arithmetic(BitReader& in, const MessageShape& shape) {
  AdaptiveModel model(shape.alphabet_size());
  ArithmeticDecoder decoder(in);
  Symbols symbols;
  while (symbols.size() < shape.length) {
    const Symbol symbol = model.symbol_at(decoder.target(model.total()));
    decoder.take(model.share(symbol));
    model.count(symbol);
    symbols.push_back(symbol);
  }
  decoder.finish();
  return symbols;
}

Explanation explain_adaptive_arithmetic(const Example& example) {
  AdaptiveModel model(example.message.shape().alphabet_size());
  std::vector<Share> shares;
  for (const Symbol symbol : example.message.symbols) {
    shares.push_back(model.share(symbol));
    model.count(symbol);
  }
  Explanation table = interval_table(example, shares);
  table.notes.emplace_back("The alphabet is filled up to a power of two, and every count starts at 1.");
  return table;
}

}  // namespace

const Coder kAdaptiveArithmetic{"adaptive-arithmetic", "Arithmetic coding with counts that both ends learn as they go",
                                encode_adaptive_arithmetic, decode_adaptive_arithmetic, explain_adaptive_arithmetic};

}  // namespace zoe::textbook
