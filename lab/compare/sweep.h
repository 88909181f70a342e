#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "lab/compare/configuration.h"
#include "lab/compare/run.h"
#include "lab/compare/sweep_clip.h"

namespace zoe {

/// A run on a sweep's first clip, with its still.
struct PicturedRun {
  size_t configuration = 0;
  int qp = 0;
  RunResult result;
};

/// Every clip through every configuration at every QP.
struct Sweep {
  std::vector<SweepClip> clips{};
  std::vector<Configuration> configurations{};
  std::vector<int> qps{};                 ///< Ascending.
  size_t anchor = 0;                      ///< The configuration that the others are measured against.
  double Timing::*clock = &Timing::wall;  ///< The time that tables and plots show.
  std::vector<RunResult> results{};       ///< In the order of place_of().
  std::vector<PicturedRun> equal_size{};  ///< Each configuration, as near as it comes to the anchor's size.
  std::string source_still{};
  bool wants_vmaf = false;

  struct Place {
    const SweepClip& clip;
    const Configuration& configuration;
    int qp;
  };

  size_t run_count() const { return clips.size() * configurations.size() * qps.size(); }

  Place place_of(size_t run) const {
    const size_t curve = run / qps.size();
    return {clips[curve / configurations.size()], configurations[curve % configurations.size()], qps[run % qps.size()]};
  }

  /// A result for each QP.
  std::span<const RunResult> curve(size_t clip, size_t configuration) const {
    return std::span(results).subspan((clip * configurations.size() + configuration) * qps.size(), qps.size());
  }

  /// With one QP there are no curves, and so no BD-rates.
  bool has_curves() const { return qps.size() > 1; }

  bool has_vmaf() const {
    return std::ranges::any_of(results, [](const RunResult& result) { return result.vmaf.has_value(); });
  }

  /// The index of the QP whose frames the report shows.
  size_t middle_qp() const { return (qps.size() - 1) / 2; }

  /// The index of the QP at which the anchor sets the size for the report's pictures.
  size_t pictured_qp() const { return qps.size() / 2; }
};

}  // namespace zoe
