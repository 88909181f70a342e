#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "lab/compare/runner.h"

namespace zoe {

/// Has the Dask scheduler at `machines.cluster` do the runs. Throws Error as run_on_dask() does.
void run_on_cluster(std::span<const Run> runs, const Machines& machines, const std::filesystem::path& folder,
                    const ResultSink& sink);

/// A worker's side of it: does a serialised run on the worker's copy of the clip, and returns the serialised result.
std::string run_as_worker(const std::string& run, const std::string& clip, const std::string& zoe);

}  // namespace zoe
