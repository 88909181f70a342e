#pragma once

#include <algorithm>

#include "lab/textbook/packed_file.h"

namespace zoe::test {

/// `bytes` must outlive the source.
inline textbook::ByteSource source_of(std::span<const uint8_t> bytes) {
  return [bytes](std::span<uint8_t> buffer) mutable {
    const size_t count = std::min(bytes.size(), buffer.size());
    std::ranges::copy(bytes.first(count), buffer.begin());
    bytes = bytes.subspan(count);
    return count;
  };
}

}  // namespace zoe::test
