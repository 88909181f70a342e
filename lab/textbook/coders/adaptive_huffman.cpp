// Adaptive Huffman coding after Faller, Gallager and Knuth. No table is sent: both ends start with an empty tree and
// update it alike after each symbol. A new symbol is the codeword of the escape leaf, then the symbol in plain bits.

#include <algorithm>
#include <utility>

#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

/// A tree is a Huffman tree exactly if its nodes can be listed by falling weight with siblings side by side. `nodes_`
/// is that list: the root comes first, and the escape leaf, which weighs nothing, last.
class AdaptiveTree {
 public:
  explicit AdaptiveTree(int bits) : bits_(bits), leaf_of_(size_t{1} << bits, kNone) {}

  bool has(Symbol symbol) const { return leaf_of_[symbol] != kNone; }

  void put(Symbol symbol, BitWriter& out) {
    put_path(has(symbol) ? leaf_of_[symbol] : escape(), out);
    if (!has(symbol)) out.put(symbol, bits_);
    count(symbol);
  }

  Symbol get(BitReader& in) {
    int node = kRoot;
    while (nodes_[node].first_child != kNone) node = nodes_[node].first_child + (in.get_bit() ? 0 : 1);
    Symbol symbol = nodes_[node].symbol;
    if (node == escape()) {
      symbol = in.get(bits_);
      require(!has(symbol), "a known symbol is sent as new");
    }
    count(symbol);
    return symbol;
  }

 private:
  static constexpr int kNone = -1;
  static constexpr int kRoot = 0;

  struct Node {
    uint64_t weight = 0;
    int parent = kNone;
    int first_child = kNone;  ///< Reached by a 1. Its sibling, reached by a 0, is next in the list.
    Symbol symbol = 0;
  };

  int escape() const { return static_cast<int>(nodes_.size()) - 1; }

  void put_path(int node, BitWriter& out) const {
    if (node == kRoot) return;
    const int parent = nodes_[node].parent;
    put_path(parent, out);
    out.put_bit(node == nodes_[parent].first_child);
  }

  /// The escape leaf becomes the parent of the new symbol and of a new escape leaf.
  void add_leaf(Symbol symbol) {
    const int parent = escape();
    nodes_[parent].first_child = leaf_of_[symbol] = parent + 1;
    nodes_.push_back({.parent = parent, .symbol = symbol});
    nodes_.push_back({.parent = parent});
  }

  /// Adds one to each weight from the leaf to the root. To keep the list in order, a node first trades places with
  /// the foremost node of its weight. That is its own parent only beside the escape leaf, and then it stays behind it.
  void count(Symbol symbol) {
    if (!has(symbol)) add_leaf(symbol);
    for (int node = leaf_of_[symbol]; node != kNone; node = nodes_[node].parent) {
      int foremost = node;
      while (foremost > kRoot && nodes_[foremost - 1].weight == nodes_[node].weight) --foremost;
      if (foremost == nodes_[node].parent && foremost + 1 < node) {
        // Others of this weight lie between the two: step out from under the parent, then pass it.
        swap_subtrees(node, foremost + 1);
        node = foremost + 1;
      }
      if (foremost != node && foremost != nodes_[node].parent) {
        swap_subtrees(node, foremost);
        node = foremost;
      }
      ++nodes_[node].weight;
    }
  }

  void swap_subtrees(int a, int b) {
    std::swap(nodes_[a].first_child, nodes_[b].first_child);
    std::swap(nodes_[a].symbol, nodes_[b].symbol);
    for (const int node : {a, b}) {
      const int child = nodes_[node].first_child;
      if (child == kNone) {
        leaf_of_[nodes_[node].symbol] = node;
      } else {
        nodes_[child].parent = nodes_[child + 1].parent = node;
      }
    }
  }

  int bits_;
  std::vector<int> leaf_of_;
  std::vector<Node> nodes_{Node{}};
};

void encode_adaptive_huffman(const Message& message, BitWriter& out) {
  AdaptiveTree tree(message.bits);
  for (const Symbol symbol : message.symbols) tree.put(symbol, out);
}

Symbols decode_adaptive_huffman(BitReader& in, const MessageShape& shape) {
  AdaptiveTree tree(shape.bits);
  Symbols symbols;
  while (symbols.size() < shape.length) symbols.push_back(tree.get(in));
  return symbols;
}

Explanation explain_adaptive_huffman(const Example& example) {
  Explanation table{{"letter", "path in the tree", "new letter's number"}};
  AdaptiveTree tree(example.message.bits);
  for (const Symbol symbol : example.message.symbols) {
    const size_t plain_bits = tree.has(symbol) ? 0 : example.message.bits;
    BitWriter out;
    tree.put(symbol, out);
    const size_t path_bits = out.size_in_bits() - plain_bits;
    table.rows.push_back({example.letters[symbol], out.digits().substr(0, path_bits), out.digits(path_bits)});
  }
  return table;
}

}  // namespace

const Coder kAdaptiveHuffman{"adaptive-huffman", "A Huffman tree that both ends update after every symbol (FGK)",
                             encode_adaptive_huffman, decode_adaptive_huffman, explain_adaptive_huffman};

}  // namespace zoe::textbook
