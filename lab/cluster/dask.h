#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "lab/compare/process.h"

namespace zoe {

/// A file of this machine that workers need. They keep it under the hash of its content, and are sent it only once.
struct SentFile {
  std::string path{};  ///< Absolute.
  std::string hash{};
};

/// One run of this program on a worker, in a new folder.
struct ClusterTask {
  CommandLine arguments;
  std::string input{};
  SentFile file{};  ///< If there is one, it lies in that folder as `file_name`.
  std::string file_name{};
};

struct TaskOutcome {
  bool failed = false;
  std::string text;  ///< The program's output, or the cause of the failure.
};

/// Throws UsageError unless it has the form of a scheduler's address.
void check_cluster_address(const std::string& address);

/// Has the Dask scheduler at `address` run the tasks, by way of dask_client.py, whose files go into `folder`. Earlier
/// tasks start first. Throws Error if Dask is not installed, or if the cluster cannot be reached or is lost.
void run_on_dask(const std::string& address, const SentFile& program, std::span<const ClusterTask> tasks,
                 const std::filesystem::path& folder,
                 const std::function<void(size_t task, const TaskOutcome& outcome)>& take);

}  // namespace zoe
