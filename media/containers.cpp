#include "media/containers.h"

#include <fmt/format.h>

#include "common/error.h"
#include "media/text.h"

namespace zoe {

const char* container_for(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".mkv") return "matroska";
  if (extension == ".mov") return "mov";
  if (extension == ".nut") return "nut";
  for (const std::string_view refused : {".mp4", ".m4v", ".webm", ".ivf"}) {
    if (extension != refused) continue;
    throw UsageError(fmt::format("cannot write '{}': {} takes only its own list of codecs; use .mkv, .mov or .nut",
                                 path, extension));
  }
  if (extension == ".avi") {
    throw UsageError(fmt::format("cannot write '{}': .avi does not keep frame times; use .mkv, .mov or .nut", path));
  }
  return nullptr;
}

}  // namespace zoe
