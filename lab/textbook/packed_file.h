#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "lab/textbook/coders/coder.h"

// Any file, through one coder. Numbers are 32 bits, most significant byte first.
//
//     file    "ZOEPACK", version 1, the length of the coder's name as a byte, the name, blocks, an empty block
//     block   plain length, coded length, coded bytes, checksum
//
// The checksum is the CRC-32 of everything so far, both as packed and as plain. A block has at most 2^20 plain bytes,
// so memory stays small however large a file is or claims to be.

namespace zoe::textbook {

/// Fills the buffer and returns the number of bytes in it, which falls short only at the end.
using ByteSource = std::function<size_t(std::span<uint8_t>)>;
using ByteSink = std::function<void(std::span<const uint8_t>)>;

struct PackSummary {
  const Coder* coder = nullptr;
  uint64_t plain_bytes = 0;
  uint64_t packed_bytes = 0;
};

PackSummary pack(const Coder& coder, const ByteSource& source, const ByteSink& sink);

/// Throws StreamError for any input that pack() did not write. The sink only gets blocks whose checksum holds.
PackSummary unpack(const ByteSource& source, const ByteSink& sink);

}  // namespace zoe::textbook
