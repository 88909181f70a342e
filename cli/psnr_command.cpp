#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/stats_file.h"
#include "common/error.h"
#include "lab/clip.h"
#include "lab/compare/vmaf.h"
#include "media/format_names.h"

namespace zoe::cli {
namespace {

struct PsnrRequest {
  std::array<std::string, 2> paths;
  InputOptions input;
  std::string stats_path;
  bool skips_vmaf = false;
};

/// VMAF is an extra: its failure is a warning, and the other figures stand.
class OptionalVmaf {
 public:
  OptionalVmaf(const Geometry& geometry, bool is_wanted) {
    if (!is_wanted) return;
    if (const std::optional<std::string> obstacle = vmaf_obstacle(geometry)) {
      say_note(*obstacle);
      return;
    }
    attempt([&] { meter_ = std::make_unique<VmafMeter>(geometry); });
  }

  void add(const Picture& original, const Picture& distorted) {
    if (meter_) attempt([&] { meter_->add(original, distorted); });
  }

  /// Empty without VMAF.
  std::vector<double> finish() {
    std::vector<double> scores;
    if (meter_) attempt([&] { scores = meter_->finish(); });
    return scores;
  }

 private:
  template <class Step>
  void attempt(Step step) {
    try {
      step();
    } catch (const std::runtime_error& error) {
      say_warning(fmt::format("VMAF is left out: {}", error.what()));
      meter_.reset();
    }
  }

  std::unique_ptr<VmafMeter> meter_;
};

ExitStatus compare_videos(const PsnrRequest& request) {
  const auto& [path_a, path_b] = request.paths;
  if (path_a == "-" && path_b == "-") throw UsageError("only one video can be '-'; name a file for the other");
  check_distinct_files(request.paths, std::array{request.stats_path});
  const auto a = open_clip(path_a, request.input);
  say_notes(*a);
  InputOptions options_b = request.input;
  options_b.like = a->format();
  const auto b = open_clip(path_b, options_b);
  say_notes(*b);
  const Geometry& geometry = a->format().geometry;
  if (geometry != b->format().geometry) {
    throw Error(fmt::format("'{}' is {} but '{}' is {}; convert one to match the other", path_a,
                            geometry_text(geometry), path_b, geometry_text(b->format().geometry)));
  }

  const auto stats = request.stats_path.empty() ? nullptr : std::make_unique<StatsFile>(request.stats_path);
  const auto show = [&](const std::string& line) { request.stats_path == "-" ? say(line) : print(line + '\n'); };
  Picture picture_a(geometry);
  Picture picture_b(geometry);
  QualitySummary summary;
  OptionalVmaf vmaf(geometry, !request.skips_vmaf);
  bool more_a = a->read(picture_a);
  bool more_b = b->read(picture_b);
  for (; more_a && more_b; more_a = a->read(picture_a), more_b = b->read(picture_b)) {
    const FrameQuality quality = measure_quality(picture_a, picture_b);
    show(fmt::format("frame {:5}  PSNR {}  SSIM {:.5f}", summary.frames(), psnr_text(quality), quality.ssim));
    if (stats) {
      Json row{{"frame", summary.frames()}};
      add_quality(row, quality);
      stats->add_row(row);
    }
    summary.add(quality);
    vmaf.add(picture_a, picture_b);
  }

  show(fmt::format("Frames                  {}\n{}", summary.frames(), quality_text(summary)));
  Json totals{{"frames", summary.frames()}};
  add_quality(totals, summary);
  if (const std::vector<double> scores = vmaf.finish(); !scores.empty()) {
    const auto worst = std::ranges::min_element(scores);
    show(fmt::format("VMAF NEG                {:.3f}, at worst {:.3f} in frame {}", mean_score(scores), *worst,
                     worst - scores.begin()));
    totals.update({{"vmaf", mean_score(scores)}, {"vmaf_min", *worst}});
  }
  if (stats) stats->finish({{"summary", totals}});
  const ExitStatus status_a = report_input(*a);
  const ExitStatus status_b = report_input(*b);
  if (more_a == more_b) return std::max(status_a, status_b);
  say_warning(fmt::format("'{}' ends after {} frames and the other video goes on; --frames compares a part",
                          more_a ? path_b : path_a, summary.frames()));
  return ExitStatus::kDamagedInput;
}

}  // namespace

Command psnr_command() {
  const auto request = std::make_shared<PsnrRequest>();
  Command command{
      .name = "psnr",
      .summary = "Measure PSNR, SSIM and VMAF between any two videos",
      .options = {{"A", "", "The original, or - for standard input.", store(request->paths[0]), true},
                  {"B", "", "The video to judge. If it is raw, its geometry defaults to that of A.",
                   store(request->paths[1]), true},
                  stats_option(request->stats_path),
                  no_vmaf_option(request->skips_vmaf)},
      .examples = {{"zoe psnr clip.y4m clip.zoe", "Judge a stream without writing its pictures."},
                   {"zoe psnr a.yuv b.yuv --size cif --stats psnr.csv", "Compare raw videos and keep the table."}},
      .run = [request] { return compare_videos(*request); }};
  command.add(input_options(request->input));
  return command;
}

}  // namespace zoe::cli
