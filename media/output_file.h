#pragma once

#include <sys/uio.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace zoe {

/// A file, device or pipe that is written without buffering; "-" is standard output. Failures throw Error.
///
/// Unless commit() is reached, the path is left as it was found: an existing file is replaced only then, by one that
/// was written beside it as NAME.partial, and a new file is removed again.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  void write(std::span<const uint8_t> bytes);
  void write(std::span<iovec> rows);

  bool can_seek() const { return undo_ != Undo::kNothing; }
  void seek(int64_t position);

  void commit();

 private:
  enum class Undo : uint8_t { kNothing, kRemove, kEmpty };

  void open_replacement(unsigned mode);
  [[noreturn]] void fail() const;

  std::string path_;
  std::string written_path_;
  std::string replaced_path_;  ///< Empty unless the written file is to take the place of another.
  int descriptor_ = -1;
  Undo undo_ = Undo::kNothing;
};

/// Throws UsageError if an output is the same file as an input or as another output. Empty paths are ignored.
void check_distinct_files(std::span<const std::string> inputs, std::span<const std::string> outputs);

}  // namespace zoe
