#include "cli/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/manual.h"
#include "common/error.h"

namespace zoe::cli {
namespace {

std::string parser_name(const Option& option) { return option.long_name().substr(0, option.long_name().find('.')); }

void declare(const Command& command, CLI::App& parser) {
  for (const Option& option : command.options) {
    if (option.is_positional()) {
      CLI::Option* argument = parser.add_option(parser_name(option));
      if (option.names.ends_with("...")) argument->expected(1, -1)->allow_extra_args()->take_all();
    } else {
      (option.is_switch() ? parser.add_flag(option.names) : parser.add_option(option.names))->take_all();
    }
  }
  parser.require_subcommand(0, 1);
  for (const Command& subcommand : command.subcommands) declare(subcommand, *parser.add_subcommand(subcommand.name));
}

/// The innermost subcommand that the arguments name.
struct Choice {
  const Command* command;
  const CLI::App* parser;
  std::string path;  ///< Such as "zoe encode".

  [[noreturn]] void refuse(const std::string& cause) const { throw UsageError(cause + "; see '" + path + " --help'"); }
};

Choice innermost(const Choice& outer) {
  for (const Command& subcommand : outer.command->subcommands) {
    const CLI::App* parser = outer.parser->get_subcommand(subcommand.name);
    if (parser->parsed()) return innermost({&subcommand, parser, outer.path + " " + subcommand.name});
  }
  return outer;
}

void set_options(const Choice& choice) {
  for (const Option& option : choice.command->options) {
    const CLI::Option* parsed = choice.parser->get_option(parser_name(option));
    if (option.required && parsed->count() == 0) choice.refuse(usage_of(option) + " is missing");
    for (const std::string& value : parsed->results()) {
      if (value.empty() && option.required) choice.refuse(usage_of(option) + " is empty");
      const bool bare_switch = option.is_switch() && (value == "true" || value == "1");
      if (option.is_switch() && !bare_switch && !option.may_have_value) {
        choice.refuse(option.long_name() + " takes no value");
      }
      try {
        option.set(bare_switch ? "true" : value);
      } catch (const UsageError& error) {
        const std::string message = error.what();
        throw UsageError(message.find(option.long_name()) == std::string::npos ? option.long_name() + ": " + message
                                                                               : message);
      }
    }
  }
}

}  // namespace

ExitStatus run_command_line(const Command& program, int argc, const char* const* argv) {
  CLI::App parser;
  parser.allow_extras();  // Inherited by subcommands, and refused below in our own words.
  const CLI::Option* version = parser.add_flag("--version");
  declare(program, parser);
  const auto chosen = [&] { return innermost({&program, &parser, program.name}); };
  try {
    parser.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    print(help_text(*chosen().command, chosen().path));
    return ExitStatus::kDone;
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string message = error.what();
    chosen().refuse(message.substr(0, message.find(':')) + " needs one value");
  } catch (const CLI::ParseError& error) {
    chosen().refuse(error.what());
  }

  const Choice choice = chosen();
  for (const std::string& extra : parser.remaining(true)) {
    if (extra == "--") continue;
    if (extra.size() > 1 && extra.starts_with('-')) choice.refuse("unknown option '" + extra + "'");
    choice.refuse((choice.command->run ? "unexpected argument '" : "unknown command '") + extra + "'");
  }
  if (version->count() > 0) {
    print(program.name + " " + std::string(program_version()) + "\n");
    return ExitStatus::kDone;
  }
  if (!choice.command->run) {
    std::string names;
    for (const Command& subcommand : choice.command->subcommands)
      names += (names.empty() ? "" : ", ") + subcommand.name;
    choice.refuse("name a command: " + names);
  }
  set_options(choice);
  return choice.command->run();
}

}  // namespace zoe::cli
