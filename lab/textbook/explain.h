#pragma once

#include <string>
#include <string_view>

#include "lab/textbook/coders/coder.h"

namespace zoe::textbook {

/// A coder's working on a short text, and how its result compares with the entropy, ready to print.
std::string explain(const Coder& coder, std::string_view text);

}  // namespace zoe::textbook
