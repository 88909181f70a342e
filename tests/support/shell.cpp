#include "tests/support/shell.h"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>

#include "tests/support/files.h"

namespace zoe::test {

Outcome run_shell(const std::string& command, const std::string& folder) {
  const TempDir scratch;
  write_file(scratch / "script",
             fmt::format("set -o pipefail\nPATH='{}':$PATH\ncd '{}' || exit\n{}\n", ZOE_BINARY_DIR, folder, command));
  const int result =
      std::system(fmt::format("bash '{0}/script' </dev/null >'{0}/out' 2>'{0}/err'", scratch.path()).c_str());
  return {WIFEXITED(result) ? WEXITSTATUS(result) : 128 + WTERMSIG(result), read_file(scratch / "out"),
          read_file(scratch / "err")};
}

}  // namespace zoe::test
