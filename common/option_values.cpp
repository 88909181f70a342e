#include "common/option_values.h"

#include <array>
#include <cctype>
#include <charconv>

#include "common/error.h"

namespace zoe {
namespace {

constexpr int kMaxThreads = 256;
constexpr std::array<std::string_view, 2> kSwitchNames{"false", "true"};

}  // namespace

void refuse_value(std::string_view name, std::string_view value, const std::string& remedy) {
  throw UsageError("--" + std::string(name) + " cannot be '" + std::string(value) + "'; " + remedy);
}

std::string upper_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  return result;
}

void append_item(std::string& list, std::string_view separator, std::string_view item) {
  if (!list.empty()) list += separator;
  list += item;
}

int64_t parse_long_number(std::string_view name, std::string_view value, int64_t lowest, int64_t highest) {
  int64_t number = 0;
  const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
  if (error != std::errc{} || end != value.data() + value.size() || number < lowest || number > highest) {
    refuse_value(name, value, "give a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest));
  }
  return number;
}

int parse_number(std::string_view name, std::string_view value, int lowest, int highest) {
  return static_cast<int>(parse_long_number(name, value, lowest, highest));
}

std::optional<int> parse_number_or_auto(std::string_view name, std::string_view value, int lowest, int highest) {
  return upper_case(value) == "AUTO" ? std::nullopt : std::optional(parse_number(name, value, lowest, highest));
}

size_t parse_name(std::string_view name, std::string_view value, std::span<const std::string_view> names) {
  std::string list;
  for (size_t i = 0; i < names.size(); ++i) {
    if (upper_case(value) == upper_case(names[i])) return i;
    append_item(list, ", ", names[i]);
  }
  refuse_value(name, value, "choose from " + list);
}

bool parse_switch(std::string_view name, std::string_view value) { return parse_name(name, value, kSwitchNames) == 1; }

std::string switch_name(bool is_on) { return std::string(kSwitchNames[is_on ? 1 : 0]); }

int parse_threads(std::string_view value) { return parse_number_or_auto("threads", value, 0, kMaxThreads).value_or(0); }

}  // namespace zoe
