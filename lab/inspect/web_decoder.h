#pragma once

#include <optional>
#include <string>

namespace zoe {

/// The script with which a page decodes, if scripts/web has built it. It is read at run time, so that building the
/// program needs no toolchain for WebAssembly. ZOE_WEB_DECODER names another file or, if empty, none.
std::optional<std::string> read_web_decoder();

}  // namespace zoe
