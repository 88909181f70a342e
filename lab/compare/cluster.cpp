#include "lab/compare/cluster.h"

#include <fmt/format.h>

#include "common/error.h"
#include "lab/compare/content_hash.h"
#include "lab/compare/run_json.h"
#include "lab/report/save.h"
#include "media/text.h"

namespace zoe {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kDaskScript =
#include "lab/compare/dask_sweep.py.inc"
    ;

/// Debian's Python packages load only in the system's interpreter, which need not be the first on the PATH.
std::string python_with_dask(const fs::path& folder) {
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

/// Gives the script a file under the name of its content, by which workers know whether they have it.
void offer(const fs::path& file, const std::string& hash, const fs::path& folder) {
  if (!fs::exists(folder / hash)) fs::create_symlink(file, folder / hash);
}

}  // namespace

void run_on_cluster(std::span<const Run> runs, const Machines& machines, const fs::path& folder,
                    const ResultSink& sink) {
  const std::string program = hash_of_file(machines.zoe);
  offer(machines.zoe, program, folder);
  std::string lines;
  for (const Run& run : runs) {
    offer(run.clip, run.clip_hash, folder);
    lines += serialise(run) + '\n';
  }
  save(folder / "runs.jsonl", lines);
  save(folder / "dask_sweep.py", kDaskScript);

  Process script({python_with_dask(folder), "dask_sweep.py", machines.cluster, program, "runs.jsonl"}, folder);
  while (const std::optional<std::string> line = script.read_line()) {
    const size_t space = line->find(' ');
    const std::optional<size_t> index = to_number<size_t>(line->substr(0, space));
    if (!index || *index >= runs.size()) continue;  // Dask may print too.
    sink(*index, parse_result(line->substr(space + 1)).value_or(RunResult{.error = "a worker's answer made no sense"}));
  }
  script.wait();
}

std::string run_as_worker(const std::string& run_text, const std::string& clip, const std::string& zoe) {
  std::optional<Run> run = parse_run(run_text);
  if (!run) throw UsageError("that is not a run; --worker is for the workers of zoe compare --cluster");
  if (run->through_ffmpeg && ffmpeg_version() != run->build) {
    throw Error(fmt::format("this worker has {}; install {} on all machines", ffmpeg_version(), run->build));
  }
  run->clip = fs::absolute(clip);
  return serialise(execute(*run, zoe, "run"));
}

}  // namespace zoe
