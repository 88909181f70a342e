#include <algorithm>
#include <memory>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/manual.h"
#include "cli/options.h"
#include "common/error.h"

namespace zoe::cli {
namespace {

struct HelpRequest {
  std::vector<std::string> names;
  std::string format = "text";
};

std::string help_for(const Command& program, const std::vector<std::string>& names) {
  const Command* command = &program;
  std::string path = program.name;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(command->subcommands, name, &Command::name);
    if (found == command->subcommands.end()) throw UsageError("unknown command '" + name + "'; see 'zoe --help'");
    command = &*found;
    path += " " + name;
  }
  return help_text(*command, path);
}

ExitStatus help(const HelpRequest& request) {
  if (request.format == "text") {
    print(help_for(zoe_command(), request.names));
  } else if (request.format == "man") {
    print(manual_page(zoe_command()));
  } else if (request.format == "bash") {
    print(bash_completion(zoe_command()));
  } else {
    throw UsageError("--format: '" + request.format + "' is unknown; use text, man or bash");
  }
  return ExitStatus::kDone;
}

}  // namespace

Command help_command() {
  const auto request = std::make_shared<HelpRequest>();
  return {
      .name = "help",
      .summary = "Print a command's help, the manual page or Bash completion",
      .options = {{"COMMAND...", "", "The command to describe as text.", store(request->names)},
                  {"--format", "text|man|bash",
                   "Plain help (the default), the whole manual page, or a completion script.", store(request->format)}},
      .examples = {{"zoe help --format man | man -l -", "Read the manual without installing it."},
                   {"source <(zoe help --format bash)", "Complete zoe's commands and options in this shell."}},
      .run = [request] { return help(*request); }};
}

}  // namespace zoe::cli
