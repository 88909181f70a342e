#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "common/stream/framing.h"

namespace zoe::test {

using UnitChange = std::function<void(UnitKind kind, std::vector<uint8_t>& payload)>;

/// The stream with each payload passed through `change`, if given, and with every checksum made good. Bytes that start
/// no whole unit stay as they are.
std::vector<uint8_t> resealed(std::span<const uint8_t> stream, const UnitChange& change = {});

/// The units of an intact stream, each with its framing.
std::vector<std::vector<uint8_t>> units_of(std::span<const uint8_t> stream);

}  // namespace zoe::test
