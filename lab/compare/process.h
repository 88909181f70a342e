#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace zoe {

/// A program and its arguments. No shell ever sees them.
using CommandLine = std::vector<std::string>;

/// The command as a line to paste into a POSIX shell.
std::string shell_line(const CommandLine& command);

struct Timing {
  double wall = 0;  ///< In seconds.
  double cpu = 0;   ///< User and system time of all threads.
};

/// A running program without input, whose output comes through a pipe. It is killed unless it is waited for.
class Process {
 public:
  /// Throws Error if the program cannot be started.
  explicit Process(const CommandLine& command, const std::filesystem::path& folder = ".");
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// The next line of output, without its line feed.
  std::optional<std::string> read_line();

  /// The next bytes of output; nothing if it ends before there are so many.
  std::optional<std::string> read_bytes(size_t count);

  /// A name by which the output can be opened as a file.
  std::string output_path() const;

  /// Discards the remaining output. Throws Error, with the program's own complaint, unless its exit status is 0.
  Timing wait();

 private:
  struct Closer {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };
  using File = std::unique_ptr<std::FILE, Closer>;

  std::string complaint();

  std::string name_;
  File output_;
  File messages_;
  pid_t id_ = 0;
  std::chrono::steady_clock::time_point start_;
};

/// Runs the command to its end.
std::vector<std::string> output_lines(const CommandLine& command, const std::filesystem::path& folder = ".");

}  // namespace zoe
