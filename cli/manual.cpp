#include "cli/manual.h"

#include <fmt/format.h>

#include <utility>

#include "cli/commands.h"
#include "media/text.h"

namespace zoe::cli {
namespace {

constexpr size_t kLineWidth = 100;
constexpr size_t kHelpColumn = 28;

std::string synopsis(const Command& command, const std::string& path) {
  if (!command.subcommands.empty()) return path + " COMMAND ...";
  std::string line = path;
  for (const Option& option : command.options) {
    if (option.is_positional()) {
      line += option.required ? " " + option.names : " [" + option.names + "]";
    } else if (option.required) {
      line += fmt::format(" {} {}", option.names.substr(0, option.names.find(',')), option.value_hint);
    }
  }
  return line + " [OPTIONS]";
}

/// Such as "-o, --output FILE".
std::string label_of(const Option& option) {
  const size_t comma = option.names.find(',');
  return (comma == std::string::npos ? "" : option.names.substr(0, comma + 1) + " ") + usage_of(option);
}

/// `text` in lines that start at `column`, with `label` to the left of the first or, if too long, above it.
std::string wrapped(std::string_view label, size_t column, std::string_view text) {
  std::string lines;
  std::string line(label);
  const auto end_line = [&] { lines += std::exchange(line, {}) + '\n'; };
  if (!label.empty() && label.size() + 2 > column) end_line();
  for (const std::string_view word : split_at(text, " ")) {
    if (line.size() > column && line.size() + 1 + word.size() > kLineWidth) end_line();
    line.resize(line.size() > column ? line.size() + 1 : column, ' ');
    line += word;
  }
  end_line();
  return lines;
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";  // So that a leading point or quote is no request.
  for (const char letter : text) {
    switch (letter) {
      case '\\': escaped += "\\e"; break;
      case '-': escaped += "\\-"; break;
      case '\'': escaped += "\\(aq"; break;
      default: escaped += letter;
    }
  }
  return escaped + '\n';
}

std::string roff_item(std::string_view label, std::string_view text) { return ".TP\n.B\n" + roff(label) + roff(text); }

std::string roff_details(const Command& command) {
  std::string page;
  for (const Option& option : command.options) page += roff_item(label_of(option), option.help);
  for (const std::string_view line : split_at(command.notes, "\n")) {
    page += line.starts_with(' ') ? ".nf\n" + roff(line) + ".fi\n" : ".PP\n" + roff(line);
  }
  if (!command.examples.empty()) page += ".PP\nExamples:\n";
  for (const Example& example : command.examples) page += roff_item(example.command_line, example.purpose);
  return page;
}

/// Calls `visit` with each command below this one and its path.
void for_each_below(const Command& command, const std::string& path,
                    const std::function<void(const Command&, const std::string&)>& visit) {
  for (const Command& subcommand : command.subcommands) {
    visit(subcommand, path + " " + subcommand.name);
    for_each_below(subcommand, path + " " + subcommand.name, visit);
  }
}

/// The values that a hint such as "full|half|quarter" or "auto|PATTERN" spells out.
std::string literal_values(const Option& option) {
  std::string values;
  if (option.value_hint.find('|') == std::string::npos) return values;
  for (const std::string_view value : split_at(option.value_hint, "|")) {
    if (lower_case(value) == value && value.find("..") == std::string_view::npos) values += fmt::format("{} ", value);
  }
  return values;
}

/// The branches of the completion function's `case` that are about one command.
std::string completion_cases(const Command& command, const std::string& path) {
  std::string cases;
  std::string flags = "--help";
  std::string words;
  for (const Command& subcommand : command.subcommands) words += subcommand.name + " ";
  for (const Option& option : command.options) {
    if (option.is_positional()) continue;
    flags += " " + option.long_name();
    if (const std::string values = literal_values(option); !values.empty()) {
      cases += fmt::format("    '{}:{}') words='{}' ;;\n", path, option.long_name(), values);
    }
  }
  return cases + fmt::format("    '{}:'*) words='{}' flags='{}' ;;\n", path, words, flags);
}

}  // namespace

std::string usage_of(const Option& option) {
  return option.value_hint.empty() ? option.long_name() : option.long_name() + " " + option.value_hint;
}

std::string help_text(const Command& command, const std::string& path) {
  std::string text = fmt::format("{}\nUsage: {}\n\n", wrapped("", 0, command.summary), synopsis(command, path));
  for (const Command& subcommand : command.subcommands) {
    text += wrapped("  " + subcommand.name, kHelpColumn / 2, subcommand.summary);
  }
  for (const Option& option : command.options) text += wrapped("  " + label_of(option), kHelpColumn, option.help);
  for (const std::string_view line : split_at(command.notes, "\n")) {
    text += line.starts_with(' ') ? fmt::format("{}\n", line) : "\n" + wrapped("", 0, line);
  }
  if (!command.examples.empty()) text += "\nExamples:\n";
  for (const Example& example : command.examples) {
    text += fmt::format("  {}\n{}", example.command_line, wrapped("", 6, example.purpose));
  }
  return text;
}

std::string manual_page(const Command& program) {
  std::string page = fmt::format(".TH ZOE 1 \"\" \"Zoetrope {}\"\n.ad l\n.SH NAME\n{} \\- {}\n", program_version(),
                                 program.name, program.summary);
  page += ".SH SYNOPSIS\n" + roff(synopsis(program, program.name));
  page += ".SH DESCRIPTION\n" + roff_details(program) + ".SH COMMANDS\n";
  for_each_below(program, program.name, [&](const Command& command, const std::string& path) {
    page += ".SS\n" + roff(synopsis(command, path)) + roff(command.summary) + roff_details(command);
  });
  return page;
}

std::string bash_completion(const Command& program) {
  std::string paths;
  std::string cases = completion_cases(program, program.name);
  for_each_below(program, program.name, [&](const Command& command, const std::string& path) {
    paths += fmt::format("{}'{}'", paths.empty() ? "" : " | ", path);
    cases += completion_cases(command, path);
  });
  return fmt::format(R"(# shellcheck shell=bash
_{0}() {{
  local command={0} current=${{COMP_WORDS[COMP_CWORD]}} word words='' flags=''
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    case "$command $word" in {1}) command+=" $word" ;; esac
  done
  case "$command:${{COMP_WORDS[COMP_CWORD - 1]}}" in
{2}  esac
  [[ $current == -* ]] && words=$flags
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _{0} {0}
)",
                     program.name, paths, cases);
}

}  // namespace zoe::cli
