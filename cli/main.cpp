#include <csignal>
#include <exception>
#include <new>

#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "common/error.h"

namespace zoe::cli {
namespace {

ExitStatus run(int argc, const char* const* argv) {
  try {
    return run_command_line(zoe_command(), argc, argv);
  } catch (const UsageError& error) {
    say_error(error.what());
    return ExitStatus::kUsage;
  } catch (const std::bad_alloc&) {
    say_error("out of memory; use fewer threads or smaller pictures");
  } catch (const std::exception& error) {
    say_error(error.what());
  }
  return ExitStatus::kFailed;
}

}  // namespace
}  // namespace zoe::cli

int main(int argc, char** argv) {
  // A closed pipe or a file size limit then makes the write fail, which is reported like any other failure.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(zoe::cli::run(argc, argv));
}
