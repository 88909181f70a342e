#pragma once

#include "cli/command.h"

namespace zoe::cli {

/// Sets the options that the arguments name and runs the chosen subcommand, or prints the help or the version.
ExitStatus run_command_line(const Command& program, int argc, const char* const* argv);

}  // namespace zoe::cli
