#pragma once

#include <sys/uio.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace zoe {

/// A local file or a pipe; "-" is standard input. Reads are short only at the end, and failures throw Error.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(InputFile&& other) noexcept;
  InputFile& operator=(InputFile&&) = delete;
  ~InputFile();

  const std::string& path() const { return path_; }
  /// For messages: the path in quotes, or "standard input".
  std::string name() const;

  /// The whole file's size. Only files that have one can seek.
  std::optional<int64_t> size() const { return size_; }
  int64_t position() const { return position_; }
  std::optional<double> fraction_read() const;
  void seek(int64_t position);

  /// The next bytes, without consuming them. Valid until the next call.
  std::string_view peek(size_t count);
  /// Whether this many more bytes follow. It takes no more memory than the bytes that really do.
  bool holds(int64_t count);

  /// These return the number of bytes consumed.
  size_t read(std::span<uint8_t> bytes);
  size_t read(std::span<iovec> rows);
  int64_t skip(int64_t count);
  /// Waits for one byte at most, so that a live stream is not held up. 0 means the end.
  size_t read_some(std::span<uint8_t> bytes);

 private:
  size_t take_peeked(std::span<iovec> rows);
  size_t read_once(std::span<iovec> rows);

  std::string path_;
  int descriptor_ = -1;
  std::optional<int64_t> size_;
  int64_t position_ = 0;
  /// Beyond what is peeked. The descriptor's own is left alone, since all readers of standard input share it.
  int64_t offset_ = 0;
  std::string peeked_;
  size_t peeked_used_ = 0;
};

}  // namespace zoe
