#include "lab/compare/cluster.h"

#include <fmt/format.h>

#include "common/error.h"
#include "lab/cluster/dask.h"
#include "lab/compare/content_hash.h"
#include "lab/compare/run_json.h"

namespace zoe {

void run_on_cluster(std::span<const Run> runs, const Machines& machines, const std::filesystem::path& folder,
                    const ResultSink& sink) {
  std::vector<ClusterTask> tasks;
  for (const Run& run : runs) {
    tasks.push_back({.arguments = {"compare", "clip.y4m", "--worker", serialise(run)},
                     .file = {run.clip, run.clip_hash},
                     .file_name = "clip.y4m"});
  }
  const auto take = [&](size_t index, const TaskOutcome& outcome) {
    if (outcome.failed) return sink(index, {.error = outcome.text});
    sink(index, parse_result(outcome.text).value_or(RunResult{.error = "a worker's answer made no sense"}));
  };
  run_on_dask(machines.cluster, {machines.zoe, hash_of_file(machines.zoe)}, tasks, folder, take);
}

std::string run_as_worker(const std::string& run_text, const std::string& clip, const std::string& zoe) {
  std::optional<Run> run = parse_run(run_text);
  if (!run) throw UsageError("that is not a run; --worker is for the workers of zoe compare --cluster");
  if (run->through_ffmpeg && ffmpeg_version() != run->build) {
    throw Error(fmt::format("this worker has {}; install {} on all machines", ffmpeg_version(), run->build));
  }
  run->clip = std::filesystem::absolute(clip);
  return serialise(execute(*run, zoe, "run"));
}

}  // namespace zoe
