#include "encoder/decide/filter/filter_design.h"

#include <numeric>

#include "common/entropy/bit_counter.h"
#include "common/syntax/filter_syntax.h"
#include "encoder/search/linear_system.h"

namespace zoe {
namespace {

using wiener::kTaps;
/// Scaled so that gains are in bits and weights in the units that are coded.
using System = LinearSystem<kTaps>;

/// About what a set of weights costs to send.
constexpr double kBitsPerSet = 45;
/// In bits for each squared unit of weight. It stands for the rate of large weights, and keeps the systems solvable.
constexpr double kDamping = 0.02;
/// Each superblock of a filtered plane has a flag.
constexpr double kBitsPerSwitch = 0.3;

System to_system(const wiener::Correlations& sums, double error_weight) {
  constexpr double kUnit = 1.0 / (1 << wiener::kWeightBits);
  System system;
  for (int row = 0; row < kTaps; ++row) {
    for (int column = row; column < kTaps; ++column)
      system.matrix[row][column] = static_cast<double>(sums[row][column]) * error_weight * kUnit * kUnit;
    system.target[row] = static_cast<double>(sums[row][kTaps]) * error_weight * kUnit;
  }
  return system;
}

double gain_of(const WienerFilter& filter, std::span<const System> classes) {
  double gain = 0;
  for (size_t c = 0; c < classes.size(); ++c) {
    System::Vector weights{};
    std::copy_n(filter.weights[filter.weights_of_class[c]].begin(), kTaps, weights.begin());
    gain += classes[c].gain(weights);
  }
  return gain;
}

double weight_bits(int weight) { return weight == 0 ? 1.5 : 3 + 1.5 * log2_of(std::abs(weight) + 1); }

/// Rounds the solution, then moves one weight at a time for as long as that pays.
FilterWeights quantise(const System& system) {
  const System::Vector exact = system.solve(kDamping);
  FilterWeights weights{};
  for (int tap = 0; tap < kTaps; ++tap)
    weights[tap] = static_cast<int8_t>(std::clamp(exact[tap], -126.0, 126.0) + (exact[tap] < 0 ? -0.5 : 0.5));
  constexpr int kMaxRounds = 8;
  bool moved = true;
  for (int round = 0; moved && round < kMaxRounds; ++round) {
    moved = false;
    for (int tap = 0; tap < kTaps; ++tap) {
      double slope = system.target[tap];
      for (int other = 0; other < kTaps; ++other) slope -= system.at(tap, other) * weights[other];
      for (const int step : {-int{weights[tap]}, 1, -1}) {
        const int weight = weights[tap] + step;
        const double gain =
            step * (2 * slope - step * system.matrix[tap][tap]) + weight_bits(weights[tap]) - weight_bits(weight);
        if (gain <= 0 || std::abs(weight) > 127) continue;
        weights[tap] = static_cast<int8_t>(weight);
        moved = true;
        break;
      }
    }
  }
  return weights;
}

/// Classes that share a set of weights.
struct Cluster {
  System system;
  double gain = 0;
  uint32_t members = 0;
};

/// Joins the two clusters that lose least by it, until any join would lose more than a set of weights costs.
std::vector<Cluster> cluster_classes(std::span<const System> classes) {
  std::vector<Cluster> clusters;
  for (size_t c = 0; c < classes.size(); ++c) {
    const double gain = classes[c].best_gain(kDamping);
    // A class with so little to gain is not worth a search; it goes with its neighbour.
    if (gain < kBitsPerSet / 8 && !clusters.empty()) {
      Cluster& last = clusters.back();
      last.gain = (last.system += classes[c]).best_gain(kDamping);
      last.members |= 1U << c;
    } else {
      clusters.push_back({classes[c], gain, 1U << c});
    }
  }
  const auto loss_of = [&](size_t a, size_t b) {
    System joined = clusters[a].system;
    return clusters[a].gain + clusters[b].gain - (joined += clusters[b].system).best_gain(kDamping);
  };
  std::array<std::array<double, wiener::kClasses>, wiener::kClasses> losses{};
  std::vector<size_t> alive(clusters.size());
  std::iota(alive.begin(), alive.end(), 0);
  for (const size_t b : alive) {
    for (size_t a = 0; a < b; ++a) losses[a][b] = loss_of(a, b);
  }
  while (alive.size() > 1) {
    std::pair best{alive[0], alive[1]};
    for (const size_t b : alive) {
      for (const size_t a : alive) {
        if (a < b && losses[a][b] < losses[best.first][best.second]) best = {a, b};
      }
    }
    const auto [kept, dropped] = best;
    if (losses[kept][dropped] > kBitsPerSet) break;
    clusters[kept].system += clusters[dropped].system;
    clusters[kept].gain += clusters[dropped].gain - losses[kept][dropped];
    clusters[kept].members |= clusters[dropped].members;
    std::erase(alive, dropped);
    for (const size_t other : alive) {
      if (other != kept) losses[std::min(kept, other)][std::max(kept, other)] = loss_of(kept, other);
    }
  }
  std::vector<Cluster> result;
  result.reserve(alive.size());
  for (const size_t index : alive) result.push_back(clusters[index]);
  return result;
}

WienerFilter new_filter(std::span<const System> classes, int limit_index) {
  const std::vector<Cluster> clusters = cluster_classes(classes);
  WienerFilter filter{.count = static_cast<uint8_t>(clusters.size()), .limit_index = static_cast<uint8_t>(limit_index)};
  for (uint8_t i = 0; i < filter.count; ++i) {
    filter.weights[i] = quantise(clusters[i].system);
    for (size_t c = 0; c < classes.size(); ++c) {
      if ((clusters[i].members >> c & 1) != 0) filter.weights_of_class[c] = i;
    }
  }
  return filter;
}

}  // namespace

void design_filter(const Frame& frame, int plane, std::span<const wiener::Correlations> classes, int limit_index,
                   double error_weight, const ContextSet& contexts, WienerFilters& filters) {
  std::vector<System> systems;
  double most_to_gain = 0;
  for (const wiener::Correlations& sums : classes)
    most_to_gain += systems.emplace_back(to_system(sums, error_weight)).best_gain(kDamping);

  const double flag_bits = kBitsPerSwitch * frame.tree().columns() * frame.tree().rows();
  double best_saving = 0;
  for (int source = last_filter_source(frame); source >= FilterSource::kSent; --source) {
    const bool is_new = source == FilterSource::kSent;
    if (is_new && most_to_gain < best_saving + flag_bits + kBitsPerSet) break;
    WienerFilter filter = is_new ? new_filter(systems, limit_index) : inherited_filter(frame, source, plane);
    BitCounter counter(contexts);
    code_filter_source(counter, frame, plane, source);
    if (is_new) code_filter(counter, plane, filter);
    const double saving = gain_of(filter, systems) - flag_bits - static_cast<double>(counter.rate()) / kBit;
    if (saving <= best_saving) continue;
    best_saving = saving;
    filters.sources[plane] = static_cast<uint8_t>(source);
    filters.planes[plane] = filter;
  }
}

}  // namespace zoe
