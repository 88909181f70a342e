// Shannon-Fano coding builds its tree from the top: sort the symbols by count, cut the list where the two sides weigh
// most nearly the same, and go on with each side. Every cut adds a bit. It never beats Huffman's code.

#include "lab/textbook/coders/shannon_fano.h"

#include <algorithm>
#include <numeric>

#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {
namespace {

/// `group` holds indices into the histogram, the commonest symbol first.
void cut_in_two(const Histogram& histogram, std::span<const size_t> group, int depth, CodeLengths& lengths) {
  if (group.size() == 1) {
    lengths[group[0]] = {histogram[group[0]].symbol, std::max(depth, 1)};
    return;
  }
  uint64_t total = 0;
  for (const size_t index : group) total += histogram[index].count;
  // A symbol joins the first side if its middle lies before the middle of the group.
  size_t cut = 1;
  uint64_t first_side = histogram[group[0]].count;
  while (2 * first_side + histogram[group[cut]].count < total) first_side += histogram[group[cut++]].count;
  cut_in_two(histogram, group.first(cut), depth + 1, lengths);
  cut_in_two(histogram, group.subspan(cut), depth + 1, lengths);
}

void encode_shannon_fano(const Message& message, BitWriter& out) {
  put_prefix_coded(message.symbols, shannon_fano_lengths(histogram_of(message.symbols)), out);
}

Explanation explain_shannon_fano(const Example& example) {
  const PrefixCode code(shannon_fano_lengths(histogram_of(example.message.symbols)));
  Explanation table = code_table(example, [&](Symbol symbol, BitWriter& out) { code.put(symbol, out); });
  table.notes.emplace_back("The cuts give the lengths; the codewords are the canonical ones of those lengths.");
  return table;
}

}  // namespace

CodeLengths shannon_fano_lengths(const Histogram& histogram) {
  std::vector<size_t> order(histogram.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](size_t index) { return histogram[index].count; });
  CodeLengths lengths(histogram.size());
  if (!order.empty()) cut_in_two(histogram, order, 0, lengths);
  return lengths;
}

const Coder kShannonFano{"shannon-fano", "A prefix code made by cutting the sorted symbols into halves of equal weight",
                         encode_shannon_fano, decode_prefix_code, explain_shannon_fano};

}  // namespace zoe::textbook
