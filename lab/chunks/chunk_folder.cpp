#include "lab/chunks/chunk_folder.h"

#include <fmt/format.h>

#include <array>

#include "common/error.h"
#include "lab/report/save.h"
#include "media/input_file.h"

namespace zoe {
namespace {

std::filesystem::path made_chunk_folder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (!error) return path;
  throw Error(
      fmt::format("cannot make the folder '{}': {}; choose another for --chunks", path.string(), error.message()));
}

}  // namespace

ChunkFolder::ChunkFolder(const std::filesystem::path& path) : path_(made_chunk_folder(path)), lock_(path_) {
  if (lock_.is_refused())
    throw Error(fmt::format("another encode is using '{}'; wait for it or choose another folder", path_.string()));
}

std::optional<std::string> ChunkFolder::read(const std::string& name) const {
  if (!is_regular_file(path_ / name)) return std::nullopt;
  return read_whole(path_ / name);
}

void ChunkFolder::write(const std::string& name, std::string_view content) const {
  const std::filesystem::path unfinished = path_ / "unfinished.zoe-chunk";
  std::error_code error;
  std::filesystem::remove(unfinished, error);
  save(unfinished, content);
  std::filesystem::rename(unfinished, path_ / name, error);
  if (error) throw Error(fmt::format("cannot write '{}': {}; remove it", (path_ / name).string(), error.message()));
}

std::string read_whole(const std::string& path) {
  InputFile file(path);
  std::string content;
  std::array<uint8_t, 1 << 16> piece{};
  while (const size_t count = file.read(piece)) content.append(piece.begin(), piece.begin() + count);
  return content;
}

}  // namespace zoe
