#include "lab/textbook/coders/message.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace zoe::textbook {

Histogram histogram_of(std::span<const Symbol> symbols) {
  std::unordered_map<Symbol, uint64_t> counts;
  for (const Symbol symbol : symbols) ++counts[symbol];
  Histogram histogram;
  histogram.reserve(counts.size());
  for (const auto& [symbol, count] : counts) histogram.push_back({symbol, count});
  std::ranges::sort(histogram, {}, &SymbolCount::symbol);
  return histogram;
}

uint64_t total_count(const Histogram& histogram) {
  uint64_t total = 0;
  for (const SymbolCount& entry : histogram) total += entry.count;
  return total;
}

double entropy(const Histogram& histogram) {
  const auto total = static_cast<double>(total_count(histogram));
  double bits = 0;
  for (const SymbolCount& entry : histogram) {
    const double probability = static_cast<double>(entry.count) / total;
    bits -= probability * std::log2(probability);
  }
  return bits;
}

}  // namespace zoe::textbook
