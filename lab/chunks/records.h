#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lab/chunks/job.h"

/// The one format of all files in a chunk folder, and of what goes to and from workers. A record is a signature, its
/// kind, its fields and a checksum. `Record` is Film, ChunkJob, ChunkResult or NamedValues.
namespace zoe {

inline constexpr size_t kRecordChecksumBytes = 32;

template <class Record>
std::string to_record(const Record& record);

/// Nothing unless the bytes are a whole record of this kind, all of whose values make sense.
template <class Record>
std::optional<Record> from_record(std::string_view bytes);

/// Appends the checksum.
std::string sealed_record(std::string content);

}  // namespace zoe
