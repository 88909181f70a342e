#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace zoe::cli {

enum class ExitStatus : uint8_t {
  kDone = 0,
  kFailed = 1,
  kUsage = 2,
  kDamagedInput = 3,  ///< Output was written, but the input was cut short or damaged.
};

/// One flag or positional argument. The parser, the help, the manual page and completion all come from these.
struct Option {
  /// "--frames" or "-o,--output". A positional argument is in capitals, and ends in "..." if it takes all the rest.
  std::string names;
  /// Such as "N", "FILE" or "full|half|quarter". Empty for a switch or a positional argument.
  std::string value_hint;
  std::string help;
  /// Called for each use, in order; a switch gets "true". For a bad value it throws UsageError, whose message is shown
  /// after the option's name.
  std::function<void(const std::string& value)> set;
  bool required = false;
  bool may_have_value = false;  ///< For a switch: it can also be given as --name=VALUE.

  bool is_positional() const { return !names.starts_with('-'); }
  bool is_switch() const { return !is_positional() && value_hint.empty(); }
  /// Such as "--output".
  std::string long_name() const { return names.substr(names.find(',') + 1); }
};

struct Example {
  std::string command_line;
  std::string purpose;
};

/// A subcommand. Its options and `run` share a state that they keep alive, typically in a shared_ptr.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options{};
  std::vector<Example> examples{};
  std::string notes{};  ///< Follows the options in the help. Lines that start with a space are kept as they are.
  std::function<ExitStatus()> run{};  ///< Throws Error or UsageError. Empty if there are subcommands.
  std::vector<Command> subcommands{};

  void add(const std::vector<Option>& more) { options.insert(options.end(), more.begin(), more.end()); }
};

}  // namespace zoe::cli
