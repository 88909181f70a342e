#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "common/error.h"
#include "common/platform.h"
#include "lab/cluster/dask.h"
#include "lab/compare/cluster.h"
#include "lab/compare/equal_size.h"
#include "lab/compare/results_folder.h"
#include "lab/compare/runner.h"
#include "lab/compare/tables.h"
#include "lab/compare/vmaf.h"

namespace zoe::cli {
namespace {

struct CompareRequest {
  std::vector<std::string> clips;
  InputOptions input;
  std::string folder = "comparison";
  SweepPlan plan;
  std::vector<int> qps;
  std::string anchor;
  bool no_pictures = false;
  bool skips_vmaf = false;
  double Timing::*clock = &Timing::wall;
  Machines machines;
  std::string worker_run;
};

/// As the user typed it, for the record.
std::string own_command() { return "zoe " + shell_line(platform::program_arguments()); }

/// Everything that can be refused is refused here, before a file is made.
Sweep plan_sweep(const CompareRequest& request) {
  if (request.machines.jobs > 1 && !request.machines.cluster.empty()) {
    throw UsageError("--jobs is for this machine; on a cluster, the number of workers decides");
  }
  std::vector<std::string> notes;
  Sweep sweep{.configurations = expand(request.plan, notes), .qps = request.qps, .clock = request.clock};
  for (const std::string& note : notes) say_warning(note);
  if (sweep.qps.empty()) sweep.qps = {22, 27, 32, 37};
  std::ranges::sort(sweep.qps);
  sweep.qps.erase(std::unique(sweep.qps.begin(), sweep.qps.end()), sweep.qps.end());
  if (!request.anchor.empty()) sweep.anchor = find_configuration(sweep.configurations, request.anchor);
  check_installed(request.plan.peers);
  return sweep;
}

ExitStatus compare(CompareRequest& request) {
  request.machines.zoe = platform::program_path();
  if (!request.worker_run.empty()) {
    print(run_as_worker(request.worker_run, request.clips[0], request.machines.zoe) + '\n');
    return ExitStatus::kDone;
  }
  Sweep sweep = plan_sweep(request);
  const ResultsFolder folder(request.folder);
  sweep.clips = prepare_clips(request.clips, request.input, folder.cache());
  ExitStatus status = ExitStatus::kDone;
  sweep.wants_vmaf = !request.skips_vmaf;
  for (const SweepClip& clip : sweep.clips) {
    const std::optional<std::string> obstacle = sweep.wants_vmaf ? vmaf_obstacle(clip.format.geometry) : std::nullopt;
    if (!obstacle) continue;
    say_note(*obstacle);
    break;
  }
  for (const SweepClip& clip : sweep.clips) {
    for (const std::string& note : clip.notes) say_note(note);
    status = std::max(status, report_faults(clip.faults));
  }

  Progress bar;
  run_sweep(sweep, request.machines, folder.cache(), [&](const SweepProgress& progress) {
    if (progress.done == 0) say_note(fmt::format("{} runs to do, {} kept from before", progress.to_do, progress.kept));
    bar.show(fmt::format("{} of {} runs", progress.done, progress.to_do), progress.share_done);
  });
  if (!request.no_pictures) {
    Progress picture_bar;
    match_sizes(sweep, request.machines, folder.cache(), [&](const SweepProgress& progress) {
      picture_bar.show(fmt::format("{} of {} runs for the pictures", progress.done, progress.to_do),
                       progress.share_done);
    });
  }
  folder.write(sweep, program_version(), own_command());
  print(summary_text(sweep));
  if (request.machines.jobs > 1 && sweep.clock == &Timing::wall) {
    say_note("runs that share the machine slow each other down; --time cpu is fairer with --jobs");
  }
  for (const std::string& failure : failures(sweep)) {
    say_error(failure);
    status = ExitStatus::kFailed;
  }
  say(fmt::format("Report: {}", folder.report().string()));
  return status;
}

Option list_option(const EncoderOption& option, CompareRequest& request) {
  const auto add_values = [&option, &request](const std::string& list) {
    for (const std::string& item : items_of(list)) {
      if (option.name == "qp") {
        EncoderSettings settings;
        option.set(settings, item);
        request.qps.push_back(settings.qp);
        continue;
      }
      std::vector<OptionList>& lists = request.plan.options;
      if (lists.empty() || lists.back().name != option.name) lists.push_back({std::string(option.name), {}});
      lists.back().values.push_back(item);
    }
  };
  const bool has_choices = option.value_hint.find('|') != std::string_view::npos;
  return {.names = fmt::format("--{}", option.name),
          .value_hint = option.value_hint.empty() ? "" : "LIST",
          .help = fmt::format("{}{}.", option.help, has_choices ? fmt::format(" ({})", option.value_hint) : ""),
          .set = add_values,
          .may_have_value = true};
}

std::vector<Option> sweep_options(CompareRequest& request) {
  const auto set_ablation = [&request](const std::string& tools) {
    request.plan.ablate = true;
    if (tools != "true") request.plan.ablated_tools = items_of(tools);
  };
  const auto add_peers = [&request](const std::string& list) {
    for (const std::string& item : items_of(list)) request.plan.peers.emplace_back(item);
  };
  const auto set_clock = [&request](const std::string& name) {
    if (name != "wall" && name != "cpu") throw UsageError(fmt::format("'{}' is unknown; use wall or cpu", name));
    request.clock = name == "cpu" ? &Timing::cpu : &Timing::wall;
  };
  const auto set_cluster = [&request](const std::string& address) {
    check_cluster_address(address);
    request.machines.cluster = address;
  };
  return {
      {"CLIP...", "", "The videos to encode.", store(request.clips), true},
      {"-o,--output", "DIR",
       "The folder for the report, the tables, the plots and the finished runs. By default comparison.",
       store(request.folder)},
      {"--ablate", "", "Also run with each coding tool off in turn; with --ablate=LIST, only those tools.",
       set_ablation, false, true},
      {"--peer", "LIST",
       "Other encoders, through the ffmpeg program: x264, x265, svtav1 and aom, each with an optional :PRESET, and "
       "mpeg2.",
       add_peers},
      {"--anchor", "LABEL", "The configuration to measure against, by words of its label. By default the first.",
       store(request.anchor)},
      {"--no-pictures", "", "Leave out the report's pictures at equal size, and the further runs that they take.",
       store(request.no_pictures)},
      {"--time", "wall|cpu", "Which time tables and plots show. By default wall.", set_clock},
      no_vmaf_option(request.skips_vmaf),
      {"--jobs", "N", "Do N runs at once. By default 1, which gives the truest times.",
       store(request.machines.jobs, 1, 256)},
      {"--cluster", "ADDRESS", "Do the runs on a Dask cluster, whose scheduler is at tcp://HOST:8786.", set_cluster},
      {"--worker", "RUN", "What --cluster runs on its workers; not for use by hand.", store(request.worker_run)}};
}

}  // namespace

Command compare_command() {
  const auto request = std::make_shared<CompareRequest>();
  Command command{
      .name = "compare",
      .summary = "Compare settings and encoders by size, quality and time",
      .options = sweep_options(*request),
      .examples = {{"zoe compare clip.y4m --gop I,IPPP,auto --range 4,16,64 -o results",
                    "Try three GOP structures with three search ranges each."},
                   {"zoe compare a.y4m b.y4m --ablate -o tools", "See what each coding tool is worth."},
                   {"zoe compare clip.y4m --preset fast,slow --peer x264,svtav1:8 --anchor x264 -o peers",
                    "Measure against other encoders."}},
      .notes =
          "Each encoder option takes a list with commas, and every combination is run at each QP (by default "
          "22,27,32,37). Try a switch both ways as in --closed-gop=false,true, and sets of tools as in "
          "--disable none,deblock+adaptive-qp. Finished runs are kept in DIR, so a wider or repeated sweep does only "
          "what is missing.",
      .run = [request] { return compare(*request); }};
  for (const EncoderOption& option : encoder_options()) command.options.push_back(list_option(option, *request));
  command.add(input_options(request->input));
  return command;
}

}  // namespace zoe::cli
