#include "lab/compare/runner.h"

#include <algorithm>
#include <atomic>
#include <fstream>
#include <future>
#include <map>
#include <mutex>
#include <sstream>

#include "common/error.h"
#include "lab/compare/cluster.h"
#include "lab/compare/content_hash.h"
#include "lab/compare/run_json.h"
#include "lab/compare/vmaf.h"
#include "lab/report/save.h"

namespace zoe {
namespace {

namespace fs = std::filesystem;

/// Finished runs, a file each.
class RunCache {
 public:
  explicit RunCache(fs::path folder) : folder_(std::move(folder)) {}

  /// Nothing for a file that is missing or damaged: either way the run is done again.
  std::optional<RunResult> find(const Run& run) const {
    std::ostringstream text;
    text << std::ifstream(path_of(run)).rdbuf();
    return parse_result(text.str());
  }

  void keep(const Run& run, const RunResult& result) const { save(path_of(run), serialise(result)); }

 private:
  fs::path path_of(const Run& run) const { return folder_ / (key_of(run) + ".json"); }

  fs::path folder_;
};

std::vector<Run> runs_of(const Sweep& sweep, std::span<const Sweep::Place> places, const std::string& zoe) {
  const std::string zoe_build = hash_of_file(zoe);
  const std::string ffmpeg_build = sweep.configurations.back().peer ? ffmpeg_version() : "";
  std::vector<Run> runs;
  for (const auto& [clip, configuration, qp] : places) {
    const bool peer = configuration.peer.has_value();
    runs.push_back({clip.path, clip.hash, peer, peer ? ffmpeg_build : zoe_build, encoder_arguments(configuration, qp),
                    configuration.settings.threads});
    runs.back().wants_vmaf = sweep.wants_vmaf && !vmaf_obstacle(clip.format.geometry);
    if (&clip == sweep.clips.data()) runs.back().still_frame = clip.still_frame();
  }
  return runs;
}

void run_here(std::span<const Run> runs, const Machines& machines, const fs::path& folder, const ResultSink& sink) {
  std::atomic<size_t> next = 0;
  std::mutex sink_mutex;
  const auto work = [&] {
    for (size_t index = next++; index < runs.size(); index = next++) {
      const RunResult result = execute(runs[index], machines.zoe, folder / std::to_string(index));
      const std::lock_guard lock(sink_mutex);
      sink(index, result);
    }
  };
  std::vector<std::future<void>> jobs(std::min<size_t>(machines.jobs, runs.size()));
  for (std::future<void>& job : jobs) job = std::async(std::launch::async, work);
  for (std::future<void>& job : jobs) job.get();
}

/// A result that was kept when its clip was not the first has no still. With `needs_stills`, it is not good enough.
std::vector<RunResult> results_at(const Sweep& sweep, std::span<const Sweep::Place> places, bool needs_stills,
                                  const Machines& machines, const fs::path& cache,
                                  const std::function<void(const SweepProgress&)>& on_progress) {
  const RunCache kept(cache);
  const fs::file_time_type built = fs::last_write_time(machines.zoe);
  const std::vector<Run> runs = runs_of(sweep, places, machines.zoe);
  std::vector<RunResult> results(runs.size());

  // Equal runs are done once. The order of their keys is as good as random, which keeps the estimate of the time left
  // steady, and spreads any drift in the machine's speed over all configurations.
  SweepProgress progress;
  std::map<std::string, std::vector<size_t>> missing;
  for (size_t index = 0; index < runs.size(); ++index) {
    std::optional<RunResult> result = kept.find(runs[index]);
    if (result && !(needs_stills && result->still.empty()) && (result->vmaf || !runs[index].wants_vmaf)) {
      if (!runs[index].wants_vmaf) result->vmaf.reset();
      results[index] = std::move(*result);
      ++progress.kept;
    } else {
      missing[key_of(runs[index])].push_back(index);
    }
  }
  const auto pixels_of = [&](size_t index) {
    const SweepClip& clip = places[index].clip;
    return static_cast<double>(clip.frames * clip.format.geometry.frame_bytes());
  };
  std::vector<Run> queue;
  double total_pixels = 0;
  for (const auto& [key, indices] : missing) {
    queue.push_back(runs[indices[0]]);
    total_pixels += pixels_of(indices[0]);
  }
  progress.to_do = queue.size();
  on_progress(progress);
  if (queue.empty()) return results;

  const ResultSink sink = [&](size_t queued, const RunResult& result) {
    if (std::error_code gone; fs::last_write_time(machines.zoe, gone) != built) {
      throw Error("the program was replaced during the sweep, which would mix two builds; run the command again");
    }
    if (!result.failed()) kept.keep(queue[queued], result);
    const std::vector<size_t>& indices = missing.at(key_of(queue[queued]));
    for (const size_t index : indices) results[index] = result;
    ++progress.done;
    progress.share_done += pixels_of(indices[0]) / total_pixels;
    on_progress(progress);
  };
  const fs::path work = fs::absolute(cache / "work");
  fs::remove_all(work);  // An interrupted sweep leaves its streams here.
  fs::create_directories(work);
  (machines.cluster.empty() ? run_here : run_on_cluster)(queue, machines, work, sink);
  fs::remove_all(work);
  return results;
}

}  // namespace

void run_sweep(Sweep& sweep, const Machines& machines, const fs::path& cache,
               const std::function<void(const SweepProgress&)>& on_progress) {
  std::vector<Sweep::Place> places;
  for (size_t index = 0; index < sweep.run_count(); ++index) places.push_back(sweep.place_of(index));
  sweep.results = results_at(sweep, places, false, machines, cache, on_progress);
}

std::vector<RunResult> run_for_stills(const Sweep& sweep, std::span<const Sweep::Place> places,
                                      const Machines& machines, const fs::path& cache,
                                      const std::function<void(const SweepProgress&)>& on_progress) {
  return results_at(sweep, places, true, machines, cache, on_progress);
}

}  // namespace zoe
