#include "lab/compare/equal_size.h"

#include <algorithm>
#include <cmath>

#include "lab/compare/still.h"

namespace zoe {
namespace {

/// In doublings.
double size_ratio(int64_t bytes, int64_t other) {
  return std::log2(static_cast<double>(bytes) / static_cast<double>(other));
}

/// One configuration's way to the target size.
class SizeSearch {
 public:
  SizeSearch(size_t configuration, int64_t target) : configuration_(configuration), target_(target) {}

  size_t configuration() const { return configuration_; }

  void add(int qp, const RunResult& result) {
    failed_ = failed_ || result.failed();
    if (result.failed()) return;
    bytes_by_qp_[qp] = result.bytes;
    if (!result.still.empty()) pictured_[qp] = result;
  }

  /// Nothing once the best QP has been run.
  std::optional<int> next_qp() const {
    if (failed_) return std::nullopt;
    const int qp = qp_for_size(bytes_by_qp_, target_);
    return pictured_.contains(qp) ? std::nullopt : std::optional(qp);
  }

  std::optional<PicturedRun> nearest() const {
    if (pictured_.empty()) return std::nullopt;
    const auto& [qp, result] = *std::ranges::min_element(
        pictured_, {}, [&](const auto& run) { return std::abs(size_ratio(run.second.bytes, target_)); });
    return PicturedRun{configuration_, qp, result};
  }

 private:
  size_t configuration_;
  int64_t target_;
  bool failed_ = false;
  std::map<int, int64_t> bytes_by_qp_;
  std::map<int, RunResult> pictured_;
};

}  // namespace

int qp_for_size(const std::map<int, int64_t>& bytes_by_qp, int64_t target) {
  constexpr double kUsualSlope = 1.0 / 6;  // Doublings for each step down in QP.
  const auto distance = [&](const auto& run) { return std::abs(size_ratio(run.second, target)); };
  const auto nearest = std::ranges::min_element(bytes_by_qp, {}, distance);
  const double excess = size_ratio(nearest->second, target);
  double slope = kUsualSlope;
  if (bytes_by_qp.size() > 1) {
    const bool looks_up = nearest == bytes_by_qp.begin() || (excess > 0 && std::next(nearest) != bytes_by_qp.end());
    const auto neighbour = looks_up ? std::next(nearest) : std::prev(nearest);
    slope = size_ratio(nearest->second, neighbour->second) / (neighbour->first - nearest->first);
  }
  if (slope <= 0) return nearest->first;  // As with --bitrate, the QP does not steer the size.
  return static_cast<int>(std::lround(std::clamp<double>(nearest->first + excess / slope, 0, kMaxUserQp)));
}

void match_sizes(Sweep& sweep, const Machines& machines, const std::filesystem::path& cache,
                 const std::function<void(const SweepProgress&)>& on_progress) {
  constexpr int kMostRounds = 3;
  const RunResult& anchor = sweep.curve(0, sweep.anchor)[sweep.pictured_qp()];
  if (sweep.configurations.size() < 2 || anchor.failed()) return;

  std::vector<SizeSearch> searches;
  for (size_t configuration = 0; configuration < sweep.configurations.size(); ++configuration) {
    SizeSearch& search = searches.emplace_back(configuration, anchor.bytes);
    for (size_t qp = 0; qp < sweep.qps.size(); ++qp) search.add(sweep.qps[qp], sweep.curve(0, configuration)[qp]);
  }
  for (int round = 0; round < kMostRounds; ++round) {
    std::vector<SizeSearch*> unfinished;
    std::vector<Sweep::Place> places;
    for (SizeSearch& search : searches) {
      const std::optional<int> qp = search.next_qp();
      if (!qp) continue;
      unfinished.push_back(&search);
      places.push_back({sweep.clips[0], sweep.configurations[search.configuration()], *qp});
    }
    if (places.empty()) break;
    const std::vector<RunResult> results = run_for_stills(sweep, places, machines, cache, on_progress);
    for (size_t index = 0; index < places.size(); ++index) unfinished[index]->add(places[index].qp, results[index]);
  }
  for (const SizeSearch& search : searches) {
    if (std::optional<PicturedRun> run = search.nearest()) sweep.equal_size.push_back(std::move(*run));
  }
  sweep.source_still = still_of_file(sweep.clips[0].path, sweep.clips[0].still_frame());
}

}  // namespace zoe
