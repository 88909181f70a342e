#pragma once

// All that is done one way on Linux and another on macOS. The rest of the source keeps to what both have.

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace zoe::platform {

/// The absolute path of the running program, with links resolved.
std::string program_path();

/// What followed the running program's name on its command line.
std::vector<std::string> program_arguments();

/// The environment, in the form that posix_spawn takes.
char** environment();

/// What to give dlopen for a library such as "libavformat", in the order in which to try. The first is the file's name.
std::vector<std::string> library_paths(std::string_view name, int major_version);

/// Waits until a read would find bytes or their end. False if the time runs out or a signal comes first.
bool wait_until_readable(int descriptor, std::chrono::milliseconds patience);

/// These two only make things faster, where the system has the means and grants the wish.
void ask_for_pipe_capacity(int descriptor, size_t bytes);
void ask_for_huge_pages(void* memory, size_t bytes);

}  // namespace zoe::platform
