#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace zoe {

std::string lower_case(std::string_view text);

/// With a question mark for each byte that is not plain ASCII, for quoting a file in a message.
std::string printable(std::string_view text);

/// The non-empty pieces of `text` between any of the separators.
std::vector<std::string_view> split_at(std::string_view text, std::string_view separators);

/// In lower case and with its dot; empty if the file's name has none.
std::string extension_of(std::string_view path);

/// Nothing unless all of `text` is one number that fits the type.
template <class Number>
std::optional<Number> to_number(std::string_view text) {
  Number value{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc{} && stop == end ? std::optional(value) : std::nullopt;
}

/// For finite decimals. Apple's standard library has from_chars for whole numbers only.
template <>
std::optional<double> to_number<double>(std::string_view text);

/// Such as "a, b and c".
std::string listed(const std::vector<std::string>& items);

}  // namespace zoe
