#pragma once

#include <string_view>

#include "cli/command.h"

namespace zoe::cli {

std::string_view program_version();

/// The whole program, with all its subcommands.
Command zoe_command();

Command encode_command();
Command decode_command();
Command play_command();
Command info_command();
Command psnr_command();
Command compare_command();
Command inspect_command();
Command lab_command();
Command help_command();

}  // namespace zoe::cli
