#include "common/entropy/huffman_table.h"

#include <algorithm>
#include <queue>

namespace zoe {
namespace {

constexpr int kRow = 16;

/// Each symbol's depth in the tree that joins the two lightest nodes until one is left.
std::array<int, HuffmanTable::kSymbols> tree_depths(const HuffmanTable::Counts& counts) {
  using WeightAndNode = std::pair<uint64_t, int>;
  std::priority_queue<WeightAndNode, std::vector<WeightAndNode>, std::greater<>> lightest;
  std::vector<int> parents(HuffmanTable::kSymbols, -1);
  for (int symbol = 0; symbol < HuffmanTable::kSymbols; ++symbol) {
    if (counts[symbol] > 0) lightest.emplace(counts[symbol], symbol);
  }
  while (lightest.size() > 1) {
    const int parent = static_cast<int>(parents.size());
    uint64_t weight = 0;
    for (int child = 0; child < 2; ++child, lightest.pop()) {
      weight += lightest.top().first;
      parents[lightest.top().second] = parent;
    }
    parents.push_back(-1);
    lightest.emplace(weight, parent);
  }
  std::array<int, HuffmanTable::kSymbols> depths{};
  for (int symbol = 0; symbol < HuffmanTable::kSymbols; ++symbol) {
    for (int node = parents[symbol]; node >= 0; node = parents[node]) ++depths[symbol];
    if (counts[symbol] > 0) depths[symbol] = std::max(depths[symbol], 1);
  }
  return depths;
}

/// The symbols form rows of 16. The rows in use are counted, then the lengths in use in each.
template <class Coder>
void code_lengths(Coder& coder, std::array<uint8_t, HuffmanTable::kSymbols>& lengths) {
  const auto used = [&](int first, int count) {
    while (count > 0 && lengths[first + count - 1] == 0) --count;
    return static_cast<uint32_t>(count);
  };
  const auto rows = std::min<int>(coder.bits(5, (used(0, HuffmanTable::kSymbols) + kRow - 1) / kRow), kRow);
  for (int row = 0; row < rows; ++row) {
    const auto last = static_cast<int>(coder.bits(4, std::max(used(row * kRow, kRow), 1U) - 1));
    for (int i = 0; i <= last; ++i) code_field(coder, 4, lengths[row * kRow + i]);
  }
}

}  // namespace

HuffmanTable::HuffmanTable(const Lengths& lengths) : lengths_(lengths) {
  uint32_t word = 0;
  for (int length = 1; length <= kMaxLength; ++length, word <<= 1) {
    for (int symbol = 0; symbol < kSymbols; ++symbol) {
      if (lengths[symbol] != length) continue;
      words_[symbol] = word++;
      ++words_of_length_[length];
      symbols_in_order_.push_back(static_cast<uint8_t>(symbol));
    }
  }
}

HuffmanTable HuffmanTable::fit(const Counts& counts) {
  Counts flattened = counts;
  std::array depths = tree_depths(flattened);
  while (*std::max_element(depths.begin(), depths.end()) > kMaxLength) {
    for (uint32_t& count : flattened) count -= count / 2;
    depths = tree_depths(flattened);
  }
  Lengths lengths{};
  std::copy(depths.begin(), depths.end(), lengths.begin());
  return HuffmanTable(lengths);
}

HuffmanTable HuffmanTable::read(BitReader& reader) {
  Lengths lengths{};
  code_lengths(reader, lengths);
  return HuffmanTable(lengths);
}

void HuffmanTable::write(BitWriter& writer) const {
  Lengths lengths = lengths_;
  code_lengths(writer, lengths);
}

int HuffmanTable::code(BitReader& reader, int /*unknown*/) const {
  uint32_t offset = 0;  // From the first word of the current length.
  uint32_t shorter = 0;
  for (int length = 1; length <= kMaxLength; ++length) {
    offset = 2 * offset + reader.bits(1);
    if (offset < words_of_length_[length]) return symbols_in_order_[shorter + offset];
    offset -= words_of_length_[length];
    shorter += words_of_length_[length];
  }
  return 0;
}

}  // namespace zoe
