#pragma once

#include <string>

namespace zoe {

/// libavformat's name for the container that an output's name asks for, or null. Throws UsageError for the name of
/// one that cannot be written.
const char* container_for(const std::string& path);

inline bool names_container(const std::string& path) { return container_for(path) != nullptr; }

}  // namespace zoe
