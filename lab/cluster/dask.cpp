#include "lab/cluster/dask.h"

#include <fmt/format.h>

#include "common/error.h"
#include "lab/report/save.h"
#include "media/text.h"

namespace zoe {
namespace {

constexpr std::string_view kDaskClient =
#include "lab/cluster/dask_client.py.inc"
    ;

/// Debian's Python packages load only in the system's interpreter, which need not be the first on the PATH.
std::string python_with_dask(const std::filesystem::path& folder) {
  const std::string probe = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('distributed'))";
  for (const char* python : {"python3", "/usr/bin/python3"}) {
    try {
      Process({python, "-c", probe}, folder).wait();
      return python;
    } catch (const Error&) {
      continue;
    }
  }
  throw Error("--cluster needs Python 3 with Dask; install the package python3-distributed");
}

/// In hexadecimal, since names and input may hold any bytes.
std::string task_line(const SentFile& program, const ClusterTask& task) {
  CommandLine words{program.hash, program.path, task.file.hash, task.file.path, task.file_name, task.input};
  words.insert(words.end(), task.arguments.begin(), task.arguments.end());
  std::string line;
  for (const std::string& word : words) {
    for (const unsigned char byte : word) line += fmt::format("{:02x}", byte);
    line += ' ';
  }
  line.back() = '\n';
  return line;
}

}  // namespace

void check_cluster_address(const std::string& address) {
  if (address.starts_with("tcp://") || address.starts_with("tls://")) return;
  throw UsageError(fmt::format("'{}' is not a scheduler's address; give tcp://HOST:8786", address));
}

void run_on_dask(const std::string& address, const SentFile& program, std::span<const ClusterTask> tasks,
                 const std::filesystem::path& folder,
                 const std::function<void(size_t task, const TaskOutcome& outcome)>& take) {
  std::string lines;
  for (const ClusterTask& task : tasks) lines += task_line(program, task);
  save(folder / "tasks", lines);
  save(folder / "dask_client.py", kDaskClient);

  Process client({python_with_dask(folder), "dask_client.py", address, "tasks"}, folder);
  size_t answers = 0;
  while (const std::optional<std::string> line = client.read_line()) {
    const std::vector<std::string_view> words = split_at(*line, " ");
    if (words.size() != 3) continue;
    const std::optional<size_t> index = to_number<size_t>(words[0]);
    const std::optional<size_t> length = to_number<size_t>(words[2]);
    if (!index || *index >= tasks.size() || !length) continue;
    std::optional<std::string> text = client.read_bytes(*length);
    if (!text) break;
    take(*index, {words[1] != "done", std::move(*text)});
    ++answers;
  }
  client.wait();
  if (answers != tasks.size()) throw Error("the Dask client ended before its work did; run the command again");
}

}  // namespace zoe
