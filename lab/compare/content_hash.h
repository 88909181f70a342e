#pragma once

#include <string>
#include <string_view>

namespace zoe {

/// 32 hexadecimal digits that stand for the content.
std::string hash_of_text(std::string_view text);
std::string hash_of_file(const std::string& path);

}  // namespace zoe
