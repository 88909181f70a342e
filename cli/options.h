#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/command.h"
#include "media/video_reader.h"

namespace zoe::cli {

/// Throws UsageError unless `text` is a whole number within the bounds.
int64_t parse_integer(const std::string& text, int64_t min, int64_t max);

/// The values of a list with commas. Throws UsageError if there are none.
std::vector<std::string> items_of(const std::string& list);

/// Setters for Option::set. The target must outlive the option.
inline auto store(std::string& target) {
  return [&target](const std::string& value) { target = value; };
}
inline auto store(bool& target) {
  return [&target](const std::string&) { target = true; };
}
inline auto store(std::vector<std::string>& target) {
  return [&target](const std::string& value) { target.push_back(value); };
}
template <class Integer>
auto store(Integer& target, int64_t min, int64_t max) {
  return [&target, min, max](const std::string& value) { target = parse_integer(value, min, max); };
}

/// IN, for commands that read a Zoetrope stream.
Option stream_argument(std::string& path);

/// --stats.
Option stats_option(std::string& path);

/// --no-vmaf.
Option no_vmaf_option(bool& skips);

/// --frames.
Option frames_option(std::optional<int64_t>& frames);

/// That, and --seek, --size, --fps, --pix-fmt and --max-pixels.
std::vector<Option> input_options(InputOptions& target);

}  // namespace zoe::cli
