#include "lab/compare/results_folder.h"

#include <fmt/format.h>

#include <fstream>

#include "common/error.h"
#include "lab/compare/report.h"
#include "lab/compare/results_json.h"
#include "lab/compare/runs_table.h"
#include "lab/report/save.h"

namespace zoe {

namespace fs = std::filesystem;

ResultsFolder::ResultsFolder(fs::path path) : path_(std::move(path)) {
  std::error_code error;
  if (fs::create_directories(cache(), error); !error) fs::create_directories(path_ / "plots", error);
  if (error) {
    throw Error(
        fmt::format("cannot make the folder '{}': {}; choose another with -o", path_.string(), error.message()));
  }
  if (lock_.emplace(cache()).is_refused()) {
    throw Error(fmt::format("another sweep is using '{}'; wait for it or choose another folder", path_.string()));
  }
}

void ResultsFolder::write(const Sweep& sweep, std::string_view version, std::string_view command) const {
  save(path_ / "results.csv", to_csv(runs_table(sweep)));
  save(path_ / "results.json", results_json(sweep, version, command));

  // The list tells our plots from files that the user put beside them.
  const fs::path list = cache() / "plots.txt";
  std::ifstream earlier(list);
  for (std::string name; earlier >> name;) fs::remove(path_ / "plots" / fs::path(name).filename());

  const Report pages = sweep_report(sweep, command);
  std::string names;
  for (const auto& [name, svg] : pages.plots) {
    save(path_ / "plots" / name, svg);
    names += name + '\n';
  }
  save(list, names);
  save(report(), pages.html);
}

}  // namespace zoe
