#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "lab/compare/sweep.h"

namespace zoe {

/// Where runs are done.
struct Machines {
  std::string zoe;        ///< The absolute path of this program.
  int jobs = 1;           ///< Runs at once on this machine.
  std::string cluster{};  ///< The address of a Dask scheduler to use instead.
};

/// Takes the result of the run at an index. Calls come one at a time.
using ResultSink = std::function<void(size_t run, const RunResult& result)>;

struct SweepProgress {
  size_t kept = 0;  ///< Runs that an earlier sweep had done.
  size_t done = 0;
  size_t to_do = 0;
  double share_done = 0;  ///< By pixels, since clips differ in size.
};

/// Fills in the sweep's results. Each is kept in `cache` as soon as it is there, and is taken from there next time.
/// `on_progress` is called at the start and after each run.
void run_sweep(Sweep& sweep, const Machines& machines, const std::filesystem::path& cache,
               const std::function<void(const SweepProgress&)>& on_progress);

/// Does further runs on the sweep's first clip in the same way. Each result that is no failure has a still.
std::vector<RunResult> run_for_stills(const Sweep& sweep, std::span<const Sweep::Place> places,
                                      const Machines& machines, const std::filesystem::path& cache,
                                      const std::function<void(const SweepProgress&)>& on_progress);

}  // namespace zoe
