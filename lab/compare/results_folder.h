#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "lab/compare/sweep.h"
#include "lab/folder_lock.h"

namespace zoe {

/// The folder of `zoe compare -o`, which one sweep at a time may use.
class ResultsFolder {
 public:
  /// Creates it if need be. Throws Error if that fails or another sweep is using it.
  explicit ResultsFolder(std::filesystem::path path);

  std::filesystem::path cache() const { return path_ / "cache"; }
  std::filesystem::path report() const { return path_ / "report.html"; }

  /// Writes the tables, the plots and the report, and removes the plots that only an earlier sweep had.
  void write(const Sweep& sweep, std::string_view version, std::string_view command) const;

 private:
  std::filesystem::path path_;
  std::optional<FolderLock> lock_;
};

}  // namespace zoe
