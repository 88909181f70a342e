#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace zoe {

/// What a payload may have been, the likeliest first.
using Readings = std::vector<std::vector<uint8_t>>;

/// The payloads that would explain why a frame's unit fails its checksum, if only one of its bytes is wrong. A short
/// checksum can have several, and some by chance, so only parsing tells which is right, if any.
///
/// If `seed` may be wrong, as it is after a missing frame, the payload as it stands is a reading too.
Readings readings_of(std::span<const uint8_t> unit, uint32_t seed, bool seed_may_be_wrong);

}  // namespace zoe
