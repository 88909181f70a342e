// The Lloyd-Max quantiser meets two conditions: each value goes to its nearest level, and each level is the mean of the
// values that go to it. Enforcing them in turn lowers the error until it settles.

#include "lab/textbook/lossy/lloyd_max.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lab/textbook/lossy/blocks.h"

namespace zoe::textbook {
namespace {

constexpr int kLloydRounds = 100;

/// A start near the goal: with many levels, their best density is the cube root of the values' own.
std::vector<double> first_levels(const std::vector<double>& counts, size_t level_count) {
  std::vector<double> reach(counts.size());
  std::ranges::transform(counts, reach.begin(), [](double count) { return std::cbrt(count); });
  std::partial_sum(reach.begin(), reach.end(), reach.begin());
  std::vector<double> levels;
  while (levels.size() < level_count) {
    const double share = (static_cast<double>(levels.size()) + 0.5) / static_cast<double>(level_count);
    const auto level = static_cast<double>(std::ranges::lower_bound(reach, share * reach.back()) - reach.begin());
    levels.push_back(levels.empty() ? level : std::max(level, levels.back() + 1));
  }
  return levels;
}

void move_levels_to_means(const std::vector<double>& counts, std::vector<double>& levels) {
  std::vector<double> sums(levels.size());
  std::vector<double> members(levels.size());
  size_t cell = 0;
  for (size_t i = 0; i < counts.size(); ++i) {
    const auto value = static_cast<double>(i);
    while (cell + 1 < levels.size() && 2 * value > levels[cell] + levels[cell + 1]) ++cell;
    sums[cell] += counts[i] * value;
    members[cell] += counts[i];
  }
  for (size_t i = 0; i < levels.size(); ++i) {
    if (members[i] > 0) levels[i] = sums[i] / members[i];
  }
}

}  // namespace

int Quantiser::index_of(int value) const {
  const auto above = static_cast<int>(std::lower_bound(levels.begin(), levels.end() - 1, value) - levels.begin());
  return above > 0 && value - levels[above - 1] < levels[above] - value ? above - 1 : above;
}

int Quantiser::put(int value, BitWriter& out) const {
  const int index = index_of(value);
  out.put(index, bits_for(levels.size()));
  return levels[index];
}

Quantiser lloyd_max(std::span<const int> values, int bits) {
  const auto [lowest, highest] = std::ranges::minmax(values);
  std::vector<double> counts(highest - lowest + 1);
  for (const int value : values) ++counts[value - lowest];
  std::vector<double> levels = first_levels(counts, size_t{1} << bits);
  for (int round = 0; round < kLloydRounds; ++round) move_levels_to_means(counts, levels);
  Quantiser quantiser;
  for (const double level : levels) quantiser.levels.push_back(lowest + rounded(level));
  return quantiser;
}

void put_quantiser(const Quantiser& quantiser, BitWriter& out) {
  int previous = 0;
  for (const int level : quantiser.levels) {
    out.put_number(fold_sign(level - previous));
    previous = level;
  }
}

Quantiser get_quantiser(BitReader& in, int bits) {
  Quantiser quantiser;
  int level = 0;
  for (int i = 0; i < 1 << bits; ++i) quantiser.levels.push_back(level += unfold_sign(in.get_number()));
  return quantiser;
}

}  // namespace zoe::textbook
