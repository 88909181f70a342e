#pragma once

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

namespace zoe {

/// A claim to a folder, which ends with this object or with the process, however that ends.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder)
      : descriptor_(open(folder.c_str(), O_RDONLY | O_CLOEXEC)),
        is_refused_(flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {}
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() { close(descriptor_); }

  /// Whether another has the folder. A file system without locks refuses nobody.
  bool is_refused() const { return is_refused_; }

 private:
  int descriptor_;
  bool is_refused_;
};

}  // namespace zoe
