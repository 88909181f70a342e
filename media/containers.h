#pragma once

#include <optional>
#include <string>

namespace zoe {

/// libavformat's name for the container that an output's name asks for, or null. Throws UsageError for the name of
/// one that cannot be written.
const char* container_for(const std::string& path);

inline bool names_container(const std::string& path) { return container_for(path) != nullptr; }

/// Where a container is written.
struct ContainerTarget {
  std::string path;
  const char* kind = container_for(path);  ///< libavformat's name for it.
  /// In a pipe of Matroska: the time at which an earlier writer of the same tracks broke off. This one goes on from
  /// there, with no header.
  std::optional<double> continues_at{};
};

}  // namespace zoe
