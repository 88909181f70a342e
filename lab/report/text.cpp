#include "lab/report/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>

namespace zoe {
namespace {

bool is_continuation(char byte) { return (static_cast<uint8_t>(byte) & 0xC0) == 0x80; }

bool is_printable(uint32_t code) {
  const bool control = (code < 0x20 && code != '\n') || (code >= 0x7F && code < 0xA0);
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return !control && !surrogate && code != 0xFFFE && code != 0xFFFF && code <= 0x10FFFF;
}

/// The bytes of the first character, or 0 if it is malformed or not printable.
size_t printable_length(std::string_view text) {
  constexpr std::array<uint32_t, 5> kSmallestCode = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return is_printable(lead) ? 1 : 0;
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  uint32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) return 0;
    code = code << 6 | (static_cast<uint8_t>(byte) & 0x3FU);
  }
  return code >= kSmallestCode[length] && is_printable(code) ? length : 0;
}

size_t offset_of_character(std::string_view text, int index) {
  for (size_t offset = 0; offset < text.size(); ++offset) {
    if (!is_continuation(text[offset]) && index-- == 0) return offset;
  }
  return text.size();
}

}  // namespace

std::string valid_text(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t length = printable_length(text);
    result += length > 0 ? text.substr(0, length) : "\uFFFD";
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result;
}

int character_count(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, [](char byte) { return !is_continuation(byte); }));
}

std::string shortened(std::string_view text, int limit) {
  const int count = character_count(text);
  if (count <= limit) return std::string(text);
  const int tail = (limit - 1) / 2;
  std::string result(text.substr(0, offset_of_character(text, limit - 1 - tail)));
  return result.append("…").append(text.substr(offset_of_character(text, count - tail)));
}

std::string csv_field(std::string_view text) {
  std::string field = text.find_first_of("=+-@") == 0 ? "'" : "";
  field += valid_text(text);
  if (field.find_first_of(",\"\n") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char character : field) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

std::string slug(std::string_view text) {
  std::string result;
  for (const char character : text) {
    const auto byte = static_cast<uint8_t>(character);
    if (byte < 0x80 && std::isalnum(byte) != 0) {
      result += static_cast<char>(std::tolower(byte));
    } else if (!result.empty() && result.back() != '-') {
      result += '-';
    }
  }
  if (result.ends_with('-')) result.pop_back();
  return result;
}

std::string base64(std::span<const uint8_t> bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string result;
  for (size_t start = 0; start < bytes.size(); start += 3) {
    const size_t count = std::min<size_t>(3, bytes.size() - start);
    uint32_t group = 0;
    for (size_t i = 0; i < count; ++i) group |= uint32_t{bytes[start + i]} << (16 - 8 * i);
    for (size_t i = 0; i < 4; ++i) result += i <= count ? kDigits[group >> (18 - 6 * i) & 63] : '=';
  }
  return result;
}

}  // namespace zoe
