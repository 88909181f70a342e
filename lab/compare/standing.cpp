#include "lab/compare/standing.h"

#include <algorithm>

#include <numeric>
#include "lab/compare/vmaf.h"

#include "metrics/quality.h"

namespace zoe {
namespace {

using Metric = double (*)(const RunResult&);

double weighted_psnr(const RunResult& run) { return run.weighted_psnr; }
double overall_luma_psnr(const RunResult& run) { return run.psnr[0]; }
double log_ssim(const RunResult& run) { return ssim_decibels(run.ssim); }

double log_vmaf(const RunResult& run) { return vmaf_decibels(run.vmaf.value_or(0)); }

bool any_failed(std::span<const RunResult> runs) { return std::ranges::any_of(runs, &RunResult::failed); }

RateCurve curve_of(std::span<const RunResult> runs, Metric metric) {
  RateCurve curve;
  for (const RunResult& run : runs) curve.push_back({static_cast<double>(run.bytes), metric(run)});
  return curve;
}

/// Means and sums, without the comparisons.
Standing totals_of(const Sweep& sweep, size_t configuration, std::span<const size_t> clips) {
  const auto count = static_cast<double>(clips.size() * sweep.qps.size());
  const auto add_to_mean = [count](std::optional<double> value, std::optional<double>& mean) {
    if (value) mean = mean.value_or(0) + *value / count;
  };
  Standing totals;
  bool has_all_vmaf = true;
  for (const size_t clip : clips) {
    for (const RunResult& run : sweep.curve(clip, configuration)) {
      if (run.failed()) return {.complete = false};
      totals.kbps += sweep.clips[clip].kbps(run.bytes) / count;
      totals.psnr += run.weighted_psnr / count;
      totals.psnr_y += run.psnr[0] / count;
      totals.ssim += run.ssim / count;
      add_to_mean(run.vmaf, totals.vmaf);
      has_all_vmaf &= run.vmaf.has_value();
      add_to_mean(run.search_points, totals.search_points);
      add_to_mean(run.me_points, totals.me_points);
      add_to_mean(run.mean_qp, totals.mean_qp);
      totals.encode_seconds += run.encode.*sweep.clock;
      totals.decode_seconds += run.decode.*sweep.clock;
    }
  }
  if (!has_all_vmaf) totals.vmaf.reset();
  return totals;
}

}  // namespace

Standing standing_of(const Sweep& sweep, size_t configuration, size_t against, std::optional<size_t> clip) {
  std::vector<size_t> clips(clip ? 1 : sweep.clips.size());
  std::iota(clips.begin(), clips.end(), clip.value_or(0));

  const auto mean_delta = [&](Delta (*delta_of)(const RateCurve&, const RateCurve&), Metric metric) -> Delta {
    double sum = 0;
    double least_overlap = 1;
    for (const size_t index : clips) {
      const std::span<const RunResult> test = sweep.curve(index, configuration);
      const std::span<const RunResult> anchor = sweep.curve(index, against);
      if (any_failed(test)) return {.problem = "failed"};
      if (any_failed(anchor)) return {.problem = "anchor failed"};
      Delta delta = delta_of(curve_of(anchor, metric), curve_of(test, metric));
      if (!delta.value) return delta;
      sum += *delta.value;
      least_overlap = std::min(least_overlap, delta.overlap);
    }
    return {.value = sum / static_cast<double>(clips.size()), .overlap = least_overlap};
  };

  Standing standing = totals_of(sweep, configuration, clips);
  standing.bd_rate = mean_delta(bd_rate, weighted_psnr);
  standing.bd_rate_y = mean_delta(bd_rate, overall_luma_psnr);
  standing.bd_rate_ssim = mean_delta(bd_rate, log_ssim);
  standing.bd_psnr = mean_delta(bd_quality, weighted_psnr);
  const Standing other = totals_of(sweep, against, clips);
  standing.bd_rate_vmaf =
      standing.vmaf && other.vmaf ? mean_delta(bd_rate, log_vmaf) : Delta{.problem = "not measured"};
  if (standing.complete && other.complete) {
    standing.encode_ratio = standing.encode_seconds / other.encode_seconds;
    standing.decode_ratio = standing.decode_seconds / other.decode_seconds;
  }
  return standing;
}

std::optional<double> size_of(const Sweep& sweep, const Standing& standing) {
  if (!standing.complete) return std::nullopt;
  return sweep.has_curves() ? standing.bd_rate.value : standing.kbps;
}

std::vector<Standing> standings(const Sweep& sweep) {
  std::vector<Standing> all;
  for (size_t index = 0; index < sweep.configurations.size(); ++index) {
    all.push_back(standing_of(sweep, index, sweep.anchor));
  }
  for (Standing& standing : all) {
    const std::optional<double> size = size_of(sweep, standing);
    const auto beats_it = [&](const Standing& other) {
      const std::optional<double> other_size = size_of(sweep, other);
      return other_size && other_size <= size && other.encode_seconds <= standing.encode_seconds &&
             (other_size < size || other.encode_seconds < standing.encode_seconds);
    };
    standing.best = size && std::ranges::none_of(all, beats_it);
  }
  return all;
}

}  // namespace zoe
