#pragma once

#include <string>
#include <string_view>

namespace zoe::test {

/// A fresh folder that is removed with all it holds.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::string& path() const { return path_; }
  std::string operator/(std::string_view name) const { return path_ + "/" + std::string(name); }

 private:
  std::string path_;
};

std::string read_file(const std::string& path);
void write_file(const std::string& path, std::string_view content);
bool file_exists(const std::string& path);

/// The absolute path of a file of the repository.
std::string source_path(std::string_view relative);

/// Real footage: 20 frames of 352x288, 8-bit 4:2:0, as Y4M.
inline std::string sample_path() { return source_path("sequences/city_cif.y4m"); }

}  // namespace zoe::test
