#include "lab/report/factor_styles.h"

#include <algorithm>

namespace zoe {
namespace {

/// For each series, the number of its level of one factor.
using Factor = std::vector<size_t>;

size_t level_count(const Factor& factor) { return std::ranges::max(factor) + 1; }

/// Numbers the values in the order in which they first appear.
template <class Value>
Factor numbered(const std::vector<Value>& values) {
  std::vector<Value> seen;
  Factor factor;
  for (const Value& value : values) {
    factor.push_back(std::ranges::find(seen, value) - seen.begin());
    if (factor.back() == seen.size()) seen.push_back(value);
  }
  return factor;
}

std::vector<Factor> varying_factors(std::span<const FactorLevels> series) {
  size_t count = 0;
  for (const FactorLevels& levels : series) count = std::max(count, levels.size());
  std::vector<Factor> factors;
  for (size_t place = 0; place < count; ++place) {
    std::vector<std::string> values;
    for (const FactorLevels& levels : series) values.push_back(place < levels.size() ? levels[place] : "");
    // A series that lacks the factor is drawn as its first level is.
    const std::string first = *std::ranges::max_element(values, {}, [](const auto& value) { return !value.empty(); });
    std::ranges::replace(values, std::string(), first);
    if (Factor factor = numbered(values); level_count(factor) > 1) factors.push_back(std::move(factor));
  }
  return factors;
}

Factor combined(std::span<const Factor> factors) {
  std::vector<std::vector<size_t>> combinations(factors[0].size());
  for (const Factor& factor : factors) {
    for (size_t index = 0; index < factor.size(); ++index) combinations[index].push_back(factor[index]);
  }
  return numbered(combinations);
}

/// Empty if the palette is too small for them.
std::vector<Style> styles_for(std::span<const Factor> factors) {
  const Factor dashes = combined(factors.subspan(factors.size() > 2 ? 2 : 1));
  if (level_count(factors[0]) > kSeriesColours.size() || level_count(factors[1]) > kMarkerCount ||
      level_count(dashes) > kSeriesDashes.size()) {
    return {};
  }
  std::vector<Style> styles(dashes.size());
  for (size_t index = 0; index < styles.size(); ++index) {
    styles[index] = {kSeriesColours[factors[0][index]], static_cast<Marker>(factors[1][index]),
                     kSeriesDashes[dashes[index]]};
  }
  return styles;
}

}  // namespace

std::vector<Style> factor_styles(std::span<const FactorLevels> series) {
  std::vector<Factor> factors = varying_factors(series);
  for (size_t turn = 0; factors.size() > 1 && turn < factors.size(); ++turn) {
    if (std::vector<Style> styles = styles_for(factors); !styles.empty()) return styles;
    std::rotate(factors.begin(), factors.begin() + 1, factors.end());
  }
  std::vector<Style> styles(series.size());
  for (size_t index = 0; index < styles.size(); ++index) styles[index] = series_style(index);
  return styles;
}

}  // namespace zoe
