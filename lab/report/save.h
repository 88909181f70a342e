#pragma once

#include <string>
#include <string_view>

#include "media/output_file.h"

namespace zoe {

/// Writes a whole file, or throws Error and leaves the path as it was.
inline void save(const std::string& path, std::string_view content) {
  OutputFile file(path);
  file.write(content);
  file.commit();
}

}  // namespace zoe
