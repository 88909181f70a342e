#include "common/platform.h"

#include <filesystem>

#ifdef __APPLE__

#include <crt_externs.h>
#include <mach-o/dyld.h>
#include <sys/select.h>

#include <cstdint>

namespace zoe::platform {

std::string program_path() {
  uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);
  std::vector<char> path(size);
  _NSGetExecutablePath(path.data(), &size);
  return std::filesystem::canonical(path.data());
}

std::vector<std::string> program_arguments() {
  char** const words = *_NSGetArgv();
  return {words + 1, words + *_NSGetArgc()};
}

char** environment() { return *_NSGetEnviron(); }

// dlopen does not search Homebrew's folders, which are these on Apple's and on Intel's processors.
std::vector<std::string> library_paths(std::string_view name, int major_version) {
  const std::string file = std::string(name) + "." + std::to_string(major_version) + ".dylib";
  return {file, "/opt/homebrew/lib/" + file, "/usr/local/lib/" + file};
}

// Here poll never notices that the writer of a named pipe has gone.
bool wait_until_readable(int descriptor, std::chrono::milliseconds patience) {
  if (descriptor >= FD_SETSIZE) return true;  // Beyond the reach of select, so the read itself must wait.
  fd_set readable;
  FD_ZERO(&readable);
  FD_SET(descriptor, &readable);
  timeval limit{static_cast<time_t>(patience.count() / 1000), static_cast<suseconds_t>(patience.count() % 1000 * 1000)};
  return select(descriptor + 1, &readable, nullptr, nullptr, &limit) > 0;
}

void ask_for_pipe_capacity(int /*descriptor*/, size_t /*bytes*/) {}

void ask_for_huge_pages(void* /*memory*/, size_t /*bytes*/) {}

}  // namespace zoe::platform

#else

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>

namespace zoe::platform {

std::string program_path() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::vector<std::string> program_arguments() {
  std::ifstream command_line("/proc/self/cmdline");
  std::string word;
  std::getline(command_line, word, '\0');  // The program's name.
  std::vector<std::string> arguments;
  while (std::getline(command_line, word, '\0')) arguments.push_back(word);
  return arguments;
}

char** environment() { return environ; }

std::vector<std::string> library_paths(std::string_view name, int major_version) {
  return {std::string(name) + ".so." + std::to_string(major_version)};
}

bool wait_until_readable(int descriptor, std::chrono::milliseconds patience) {
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, static_cast<int>(patience.count())) > 0;
}

void ask_for_pipe_capacity(int descriptor, size_t bytes) { fcntl(descriptor, F_SETPIPE_SZ, static_cast<int>(bytes)); }

void ask_for_huge_pages(void* memory, size_t bytes) { madvise(memory, bytes, MADV_HUGEPAGE); }

}  // namespace zoe::platform

#endif
