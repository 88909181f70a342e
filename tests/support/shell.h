#pragma once

#include <string>

namespace zoe::test {

struct Outcome {
  int status = 0;  ///< The exit status, or 128 plus the number of a fatal signal.
  std::string out;
  std::string err;
};

/// Runs a Bash command line in `folder`, with no input, pipefail set, and the `zoe` under test first on the PATH.
Outcome run_shell(const std::string& command, const std::string& folder = ".");

}  // namespace zoe::test
