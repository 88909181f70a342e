#include "lab/inspect/web_decoder.h"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "common/error.h"
#include "common/platform.h"
#include "media/input_file.h"

namespace zoe {
namespace {

std::string read_decoder_script(const std::string& path) {
  InputFile file(path);
  std::string script(file.peek(static_cast<size_t>(file.size().value_or(0))));
  if (!script.starts_with("/*! Zoetrope"))
    throw Error(fmt::format("{} is not the inspector's decoder; scripts/web builds that", file.name()));
  return script;
}

}  // namespace

std::optional<std::string> read_web_decoder() {
  if (const char* const path = std::getenv("ZOE_WEB_DECODER")) {  // NOLINT(concurrency-mt-unsafe): nothing sets it.
    return *path == '\0' ? std::nullopt : std::optional(read_decoder_script(path));
  }
  const std::filesystem::path root = std::filesystem::path(platform::program_path()).parent_path().parent_path();
  for (const char* const folder : {"share/zoe", "build-wasm"}) {
    const std::filesystem::path path = root / folder / "inspector-decoder.js";
    if (std::filesystem::exists(path)) return read_decoder_script(path);
  }
  return std::nullopt;
}

}  // namespace zoe
