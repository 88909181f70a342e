#include "media/input_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstring>
#include <utility>
#include <vector>

#include "common/error.h"
#include "common/platform.h"
#include "media/byte_rows.h"
#include "media/interrupt.h"

namespace zoe {
namespace {

constexpr size_t kChunkBytes = size_t{1} << 20;

/// False if the user interrupts the wait.
bool wait_for_bytes(int descriptor) {
  // The signal may go to another thread, and then does not wake this one.
  constexpr std::chrono::milliseconds kCheckInterval{100};
  while (!interrupted()) {
    if (platform::wait_until_readable(descriptor, kCheckInterval)) return true;
  }
  return false;
}

}  // namespace

InputFile::InputFile(const std::string& path)
    : path_(path), descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  struct stat status {};
  if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) {
    const char* remedy = path.find("://") == std::string::npos ? "check the path" : "only local files are read";
    throw Error(fmt::format("cannot open {}: {}; {}", name(), std::strerror(errno), remedy));
  }
  if (S_ISDIR(status.st_mode) || isatty(descriptor_) != 0) {
    close(descriptor_);
    throw Error(
        fmt::format("{} is a {}; name a file or use a pipe", name(), S_ISDIR(status.st_mode) ? "folder" : "terminal"));
  }
  if (S_ISREG(status.st_mode)) {
    size_ = status.st_size;
    position_ = offset_ = lseek(descriptor_, 0, SEEK_CUR);
  }
  // A pipe that holds a whole frame lets the writer work while we do.
  if (S_ISFIFO(status.st_mode)) platform::ask_for_pipe_capacity(descriptor_, kChunkBytes);
}

InputFile::InputFile(InputFile&& other) noexcept
    : path_(std::move(other.path_)),
      descriptor_(std::exchange(other.descriptor_, -1)),
      size_(other.size_),
      position_(other.position_),
      offset_(other.offset_),
      peeked_(std::move(other.peeked_)),
      peeked_used_(other.peeked_used_) {}

InputFile::~InputFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::string InputFile::name() const { return path_ == "-" ? "standard input" : "'" + path_ + "'"; }

std::optional<double> InputFile::fraction_read() const {
  if (!size_ || *size_ == 0) return std::nullopt;
  return static_cast<double>(position_) / static_cast<double>(*size_);
}

void InputFile::seek(int64_t position) {
  if (!size_) throw Error(fmt::format("cannot seek in {}; use a regular file", name()));
  position_ = offset_ = position;
  peeked_.clear();
  peeked_used_ = 0;
}

std::string_view InputFile::peek(size_t count) {
  if (peeked_.size() - peeked_used_ < count) peeked_.erase(0, std::exchange(peeked_used_, 0));
  while (peeked_.size() < count) {
    const size_t held = peeked_.size();
    peeked_.resize(std::min(count, held + kChunkBytes));
    iovec room{&peeked_[held], peeked_.size() - held};
    peeked_.resize(held + read_once({&room, 1}));
    if (peeked_.size() == held) break;
  }
  return std::string_view(peeked_).substr(peeked_used_, count);
}

bool InputFile::holds(int64_t count) { return size_ ? *size_ - position_ >= count : std::ssize(peek(count)) == count; }

size_t InputFile::read(std::span<uint8_t> bytes) {
  iovec row{bytes.data(), bytes.size()};
  return read({&row, 1});
}

size_t InputFile::read(std::span<iovec> rows) {
  size_t total = 0;
  while (!rows.empty()) {
    const size_t count = peeked_used_ < peeked_.size() ? take_peeked(rows) : read_once(rows);
    if (count == 0) break;
    rows = rows_after(rows, count);
    total += count;
  }
  position_ += static_cast<int64_t>(total);
  return total;
}

size_t InputFile::read_some(std::span<uint8_t> bytes) {
  iovec row{bytes.data(), bytes.size()};
  const size_t count = peeked_used_ < peeked_.size() ? take_peeked({&row, 1}) : read_once({&row, 1});
  position_ += static_cast<int64_t>(count);
  return count;
}

int64_t InputFile::skip(int64_t count) {
  const int64_t start = position_;
  if (size_) {
    seek(start + std::min(count, std::max<int64_t>(*size_ - start, 0)));
  } else {
    std::vector<uint8_t> discarded(std::min<size_t>(count, kChunkBytes));
    for (size_t left = count; left > 0; left = count - (position_ - start)) {
      if (read_some(std::span(discarded).first(std::min(left, discarded.size()))) == 0) break;
    }
  }
  return position_ - start;
}

size_t InputFile::take_peeked(std::span<iovec> rows) {
  const size_t count = peeked_.copy(static_cast<char*>(rows.front().iov_base), rows.front().iov_len, peeked_used_);
  peeked_used_ += count;
  return count;
}

size_t InputFile::read_once(std::span<iovec> rows) {
  while (size_ || wait_for_bytes(descriptor_)) {
    const int row_count = static_cast<int>(std::min<size_t>(rows.size(), IOV_MAX));
    const ssize_t count =
        size_ ? preadv(descriptor_, rows.data(), row_count, offset_) : readv(descriptor_, rows.data(), row_count);
    if (count >= 0) {
      offset_ += count;
      return count;
    }
    if (errno != EINTR && errno != EAGAIN) {
      throw Error(fmt::format("cannot read {}: {}; check the file and its disk", name(), std::strerror(errno)));
    }
  }
  return 0;
}

}  // namespace zoe
