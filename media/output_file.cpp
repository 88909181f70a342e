#include "media/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstring>
#include <filesystem>
#include <utility>

#include "common/error.h"
#include "media/byte_rows.h"

namespace zoe {
namespace {

constexpr mode_t kNewFileMode = 0666;

std::string_view remedy_for(int error) {
  switch (error) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG: return "free some space or write to another disk";
    case EPIPE: return "the program that reads it has stopped";
    case ENOENT: return "create its folder first";
    default: return "choose another output";
  }
}

/// Equal for two paths to one file, whether or not it exists yet. Empty for what can be shared, such as /dev/null.
std::string identity_of(const std::string& path, int standard_stream) {
  struct stat status {};
  if (path.empty()) return {};
  if ((path == "-" ? fstat(standard_stream, &status) : stat(path.c_str(), &status)) != 0) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path), ignored);
  }
  if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode)) return {};
  return fmt::format("{}:{}", status.st_dev, status.st_ino);
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : path_(path), written_path_(path) {
  struct stat status {};
  if (path == "-" || path == "/dev/stdout") {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (stat(path.c_str(), &status) != 0) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, kNewFileMode);
    if (descriptor_ >= 0) written_path_ = std::filesystem::canonical(path);
    undo_ = Undo::kRemove;
  } else if (S_ISREG(status.st_mode) && status.st_size > 0) {
    open_replacement(status.st_mode & ACCESSPERMS);
  } else {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (S_ISREG(status.st_mode)) undo_ = Undo::kEmpty;
  }
  if (descriptor_ < 0) fail();
}

void OutputFile::open_replacement(unsigned mode) {
  if (access(path_.c_str(), W_OK) != 0) fail();
  replaced_path_ = std::filesystem::canonical(path_);  // A symbolic link stays one.
  undo_ = Undo::kRemove;
  for (int attempt = 0; attempt == 0 || (descriptor_ < 0 && errno == EEXIST); ++attempt) {
    written_path_ = replaced_path_ + ".partial" + (attempt > 0 ? std::to_string(attempt) : "");
    descriptor_ = open(written_path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  }
  if (descriptor_ >= 0) fchmod(descriptor_, mode);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (undo_ == Undo::kRemove) unlink(written_path_.c_str());
  if (undo_ == Undo::kEmpty && truncate(written_path_.c_str(), 0) != 0) unlink(written_path_.c_str());
}

void OutputFile::write(std::string_view text) {
  iovec row{const_cast<char*>(text.data()), text.size()};
  write(std::span(&row, 1));
}

void OutputFile::write(std::span<const uint8_t> bytes) {
  write(std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
}

void OutputFile::write(std::span<iovec> rows) {
  while (!rows.empty()) {
    const ssize_t count = writev(descriptor_, rows.data(), static_cast<int>(std::min<size_t>(rows.size(), IOV_MAX)));
    if (count >= 0) {
      rows = rows_after(rows, count);
    } else if (errno == EAGAIN || errno == EINTR) {
      pollfd request{descriptor_, POLLOUT, 0};
      poll(&request, 1, -1);
    } else {
      fail();
    }
  }
}

void OutputFile::seek(int64_t position) {
  if (lseek(descriptor_, position, SEEK_SET) < 0) fail();
}

void OutputFile::commit() {
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!replaced_path_.empty() && rename(written_path_.c_str(), replaced_path_.c_str()) != 0) fail();
  undo_ = Undo::kNothing;
}

void OutputFile::fail() const {
  const int error = errno;
  throw Error(fmt::format("cannot write {}: {}; {}", path_ == "-" ? "standard output" : "'" + path_ + "'",
                          std::strerror(error), remedy_for(error)));
}

void check_distinct_files(std::span<const std::string> inputs, std::span<const std::string> outputs) {
  if (std::ranges::count(outputs, "-") > 1) throw UsageError("only one output can be '-'; give the others file names");
  for (size_t index = 0; index < outputs.size(); ++index) {
    const std::string& output = outputs[index];
    const std::string identity = identity_of(output, STDOUT_FILENO);
    const auto is_among = [&](std::span<const std::string> paths, int standard_stream) {
      return std::ranges::any_of(paths,
                                 [&](const auto& path) { return identity_of(path, standard_stream) == identity; });
    };
    if (identity.empty()) continue;
    if (is_among(inputs, STDIN_FILENO)) {
      throw UsageError(fmt::format("writing '{}' would overwrite the input; choose another name", output));
    }
    if (is_among(outputs.first(index), STDOUT_FILENO)) {
      throw UsageError(fmt::format("two outputs would be written to '{}'; give each its own name", output));
    }
  }
}

}  // namespace zoe
