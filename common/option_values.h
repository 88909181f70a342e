#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

/// Reads the values of the encoder's and the decoder's options. A bad one is a UsageError that names the option.
namespace zoe {

[[noreturn]] void refuse_value(std::string_view name, std::string_view value, const std::string& remedy);

std::string upper_case(std::string_view text);
void append_item(std::string& list, std::string_view separator, std::string_view item);

int64_t parse_long_number(std::string_view name, std::string_view value, int64_t lowest, int64_t highest);
int parse_number(std::string_view name, std::string_view value, int lowest, int highest);
std::optional<int> parse_number_or_auto(std::string_view name, std::string_view value, int lowest, int highest);

/// The position of the value among the names, in any case.
size_t parse_name(std::string_view name, std::string_view value, std::span<const std::string_view> names);

bool parse_switch(std::string_view name, std::string_view value);
std::string switch_name(bool is_on);

/// 0 means one for each core.
int parse_threads(std::string_view value);

}  // namespace zoe
