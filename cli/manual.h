#pragma once

#include <string>

#include "cli/command.h"

namespace zoe::cli {

/// Such as "IN" or "--frames N".
std::string usage_of(const Option& option);

/// `path` is how the command is called, such as "zoe encode".
std::string help_text(const Command& command, const std::string& path);

/// In roff, for all subcommands.
std::string manual_page(const Command& program);

std::string bash_completion(const Command& program);

}  // namespace zoe::cli
