#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace zoe {

/// Text that any document can hold: control characters (but for line feeds) and bytes that are not UTF-8 become U+FFFD.
/// File names are arbitrary bytes, and one bad byte makes a whole SVG or JSON file unreadable.
std::string valid_text(std::string_view text);

/// The number of characters in UTF-8 text.
int character_count(std::string_view text);

/// At most `limit` characters, with an ellipsis in place of the middle.
std::string shortened(std::string_view text, int limit);

/// One field of a CSV file (RFC 4180). Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string csv_field(std::string_view text);

/// Lower-case ASCII letters, digits and hyphens, for use in a file's name.
std::string slug(std::string_view text);

std::string base64(std::span<const uint8_t> bytes);

}  // namespace zoe
