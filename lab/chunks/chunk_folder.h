#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "lab/folder_lock.h"

namespace zoe {

/// The folder of `zoe encode --chunks`, which one encode at a time may use. A file in it is whole or absent, wherever
/// the program is killed.
class ChunkFolder {
 public:
  /// Creates it if need be. Throws Error if that fails or another encode is using it.
  explicit ChunkFolder(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }

  /// Nothing if there is no such file.
  std::optional<std::string> read(const std::string& name) const;
  void write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path path_;
  FolderLock lock_;
};

/// All that is left of a file or a pipe.
std::string read_whole(const std::string& path);

}  // namespace zoe
