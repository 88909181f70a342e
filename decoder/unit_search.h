#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "common/stream/framing.h"
#include "common/stream/sequence_header.h"

namespace zoe {

/// What may come next in a stream.
struct UnitLimits {
  int64_t frame = 0;  ///< The most bytes in its payload; 0 where no frame may come.
  int64_t header = 0;
  const SequenceHeader* sequence = nullptr;  ///< Set wherever a frame may come.

  int64_t of(UnitKind kind) const {
    if (kind == UnitKind::kEnd) return kMostEndBytes;
    return kind == UnitKind::kFrame ? frame : header;
  }
};

/// Finds the next intact unit after a damaged one. Frames have no tag, so any byte may start one, and only its checksum
/// can tell. They are tried in the order of their ends: then a length that is really noise is never waited for, and the
/// result does not depend on how the bytes arrive.
class UnitSearch {
 public:
  struct Found {
    size_t offset = 0;
    uint32_t seed = 0;  ///< Of its checksum.
  };

  /// `likely` is where the damaged unit says that it ends, with the seed that follows from its payload.
  explicit UnitSearch(const Found& likely) : likely_(likely) {}

  /// `bytes` start with the damaged unit, and may grow from call to call. Nothing means that more are needed.
  /// In a resilient stream every frame has the `common_seed`. A search that gets too long gives up, at an offset where
  /// no unit need be.
  std::optional<Found> run(std::span<const uint8_t> bytes, bool is_all, const UnitLimits& limits,
                           std::optional<uint32_t> common_seed);

 private:
  using EndAndStart = std::pair<size_t, size_t>;

  std::optional<Found> try_unit(std::span<const uint8_t> bytes, size_t offset, const SequenceHeader& sequence,
                                std::optional<uint32_t> common_seed);
  std::vector<uint32_t> chained_seeds(std::span<const uint8_t> bytes, size_t offset, bool is_short) const;

  Found likely_;
  size_t next_start_ = 1;
  std::priority_queue<EndAndStart, std::vector<EndAndStart>, std::greater<>> candidates_;
  std::map<size_t, Found> unconfirmed_;  ///< By their ends: frames whose short checksums may fit by chance.
  uint64_t hashed_bytes_ = 0;
};

}  // namespace zoe
