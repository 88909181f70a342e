#include "lab/motion/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "common/option_values.h"

namespace zoe::motion {

std::string Search::label() const { return fmt::format("{}, range {}, block {}", method_name(method), range, block); }

std::vector<Search> Plan::searches() const {
  std::vector<Search> all;
  for (const int block : blocks) {
    for (const int range : ranges) {
      for (const SearchMethod method : methods) all.push_back({method, range, block});
    }
  }
  return all;
}

std::string method_name(SearchMethod method) {
  EncoderSettings settings;
  settings.search = method;
  return std::ranges::find(encoder_options(), "me", &EncoderOption::name)->get(settings);
}

SearchMethod parse_method(std::string_view text) {
  EncoderSettings settings;
  set_option(settings, "me", text);
  return settings.search;
}

int parse_range(std::string_view text) { return parse_number("range", text, 0, kLargestRange); }

int parse_block(std::string_view text) {
  constexpr std::array<std::string_view, 5> kSides{"4", "8", "16", "32", "64"};
  return 4 << parse_name("block", text, kSides);
}

}  // namespace zoe::motion
