#include "lab/compare/process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <mutex>
#include <system_error>

#include "common/error.h"
#include "common/platform.h"

namespace zoe {
namespace {

std::string shell_word(const std::string& word) {
  constexpr std::string_view kHarmless = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/";
  if (!word.empty() && word.find_first_not_of(kHarmless) == std::string::npos) return word;
  std::string quoted = "'";
  for (const char character : word) quoted += character == '\'' ? "'\\''" : std::string(1, character);
  return quoted + "'";
}

std::optional<std::string> next_line(std::FILE* file) {
  std::string line;
  for (int character = std::getc(file); character != EOF; character = std::getc(file)) {
    if (character == '\n') return line;
    line += static_cast<char>(character);
  }
  return line.empty() ? std::nullopt : std::optional(line);
}

/// Returns 0 or an error number.
int spawn(pid_t& id, CommandLine command, const std::filesystem::path& folder, int output, int messages) {
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  const int error = posix_spawnp(&id, arguments[0], &actions, nullptr, arguments.data(), platform::environment());
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

double seconds(timeval time) { return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6; }

}  // namespace

std::string shell_line(const CommandLine& command) {
  std::string line;
  for (const std::string& word : command) line += (line.empty() ? "" : " ") + shell_word(word);
  return line;
}

Process::Process(const CommandLine& command, const std::filesystem::path& folder)
    : name_(std::filesystem::path(command.at(0)).filename()), messages_(std::tmpfile()) {
  const auto cannot_start = [&](int error) {
    return Error(fmt::format("cannot start {}: {}", command[0], std::generic_category().message(error)));
  };
  if (!messages_) throw cannot_start(errno);
  // One at a time and with close-on-exec, or a program that another thread starts would hold this pipe open.
  static std::mutex starting;
  const std::lock_guard lock(starting);
  std::array<int, 2> pipe_ends{};
  if (pipe(pipe_ends.data()) != 0) throw cannot_start(errno);
  for (const int end : pipe_ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  output_.reset(fdopen(pipe_ends[0], "r"));
  start_ = std::chrono::steady_clock::now();
  const int error = spawn(id_, command, folder, pipe_ends[1], fileno(messages_.get()));
  close(pipe_ends[1]);
  if (error != 0) throw cannot_start(error);
}

Process::~Process() {
  if (id_ == 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

std::optional<std::string> Process::read_line() { return next_line(output_.get()); }

std::optional<std::string> Process::read_bytes(size_t count) {
  std::string bytes(count, '\0');
  if (std::fread(bytes.data(), 1, count, output_.get()) != count) return std::nullopt;
  return bytes;
}

std::string Process::output_path() const { return fmt::format("/dev/fd/{}", fileno(output_.get())); }

Timing Process::wait() {
  std::array<char, 4096> discarded{};
  while (std::fread(discarded.data(), 1, discarded.size(), output_.get()) > 0) {
  }
  int status = 0;
  rusage usage{};
  while (wait4(id_, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  id_ = 0;
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start_;
  if (WIFSIGNALED(status)) throw Error(fmt::format("{} was ended by signal {}", name_, WTERMSIG(status)));
  if (WEXITSTATUS(status) != 0) {
    throw Error(fmt::format("{} exited with status {}{}", name_, WEXITSTATUS(status), complaint()));
  }
  return {wall.count(), seconds(usage.ru_utime) + seconds(usage.ru_stime)};
}

/// FFmpeg names the cause in its first message; other programs end with it.
std::string Process::complaint() {
  std::rewind(messages_.get());
  std::string chosen;
  while (const std::optional<std::string> line = next_line(messages_.get())) {
    if (!line->empty() && (chosen.empty() || name_ != "ffmpeg")) chosen = ": " + *line;
  }
  return chosen;
}

std::vector<std::string> output_lines(const CommandLine& command, const std::filesystem::path& folder) {
  Process process(command, folder);
  std::vector<std::string> lines;
  while (std::optional<std::string> line = process.read_line()) lines.push_back(std::move(*line));
  process.wait();
  return lines;
}

}  // namespace zoe
