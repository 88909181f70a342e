// Huffman coding builds its tree from the bottom: join the two lightest trees until one is left. A symbol's depth is
// the length of its codeword.

#include "lab/textbook/coders/huffman.h"

#include <algorithm>
#include <queue>
#include <utility>

#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {

CodeLengths huffman_lengths(const Histogram& histogram) {
  using Tree = std::pair<uint64_t, size_t>;  // Its weight and its root. The first nodes are the histogram's entries.
  std::priority_queue<Tree, std::vector<Tree>, std::greater<>> forest;
  for (size_t leaf = 0; leaf < histogram.size(); ++leaf) forest.emplace(histogram[leaf].count, leaf);

  constexpr size_t kNoParent = SIZE_MAX;
  std::vector<size_t> parent(histogram.size(), kNoParent);
  while (forest.size() > 1) {
    const Tree lightest = forest.top();
    forest.pop();
    const Tree second = forest.top();
    forest.pop();
    const size_t joint = parent.size();
    parent.push_back(kNoParent);
    parent[lightest.second] = parent[second.second] = joint;
    forest.emplace(lightest.first + second.first, joint);
  }

  CodeLengths lengths;
  for (size_t leaf = 0; leaf < histogram.size(); ++leaf) {
    int depth = 0;
    for (size_t node = leaf; parent[node] != kNoParent; node = parent[node]) ++depth;
    lengths.push_back({histogram[leaf].symbol, std::max(depth, 1)});
  }
  return lengths;
}

void put_huffman_coded(std::span<const Symbol> symbols, BitWriter& out) {
  put_prefix_coded(symbols, huffman_lengths(histogram_of(symbols)), out);
}

void put_list(std::span<const int> values, BitWriter& out) {
  Symbols symbols(values.size());
  std::ranges::transform(values, symbols.begin(), fold_sign);
  out.put_number(symbols.size());
  put_huffman_coded(symbols, out);
}

std::vector<int> get_list(BitReader& in) {
  const size_t count = in.get_number();
  const Symbols symbols = get_prefix_coded(in, count, UINT32_MAX);
  std::vector<int> values(count);
  std::ranges::transform(symbols, values.begin(), unfold_sign);
  return values;
}

namespace {

void encode_huffman(const Message& message, BitWriter& out) { put_huffman_coded(message.symbols, out); }

Explanation explain_huffman(const Example& example) {
  const PrefixCode code(huffman_lengths(histogram_of(example.message.symbols)));
  return code_table(example, [&](Symbol symbol, BitWriter& out) { code.put(symbol, out); });
}

}  // namespace

const Coder kHuffman{"huffman", "The best prefix code, made by joining the two rarest symbols again and again",
                     encode_huffman, decode_prefix_code, explain_huffman};

}  // namespace zoe::textbook
