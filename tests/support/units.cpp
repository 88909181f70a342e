#include "tests/support/units.h"

#include "common/error.h"
#include "common/stream/sequence_header.h"

namespace zoe::test {
namespace {

bool is_resilient(std::span<const uint8_t> header) try {
  return parse_sequence_header(header).is_resilient();
} catch (const StreamError&) {
  return false;
}

}  // namespace

std::vector<uint8_t> resealed(std::span<const uint8_t> stream, const UnitChange& change) {
  std::vector<uint8_t> result;
  uint32_t seed = 0;
  bool is_chained = true;
  while (!stream.empty()) {
    const UnitStart start = read_unit_start(stream);
    if (start.status != UnitStart::Status::kRead || start.size() > stream.size()) {
      result.push_back(stream.front());
      stream = stream.subspan(1);
      continue;
    }
    const std::span<const uint8_t> old = stream.subspan(start.payload_offset, start.payload_bytes);
    std::vector<uint8_t> payload(old.begin(), old.end());
    if (change) change(start.kind, payload);
    const uint32_t checksum = append_unit(start.kind, payload, seed, result);
    if (start.kind == UnitKind::kSequenceHeader) is_chained = !is_resilient(payload);
    if (is_chained || start.kind != UnitKind::kFrame) seed = checksum;
    stream = stream.subspan(start.size());
  }
  return result;
}

std::vector<std::vector<uint8_t>> units_of(std::span<const uint8_t> stream) {
  std::vector<std::vector<uint8_t>> units;
  while (!stream.empty()) {
    const std::span<const uint8_t> unit = stream.first(read_unit_start(stream).size());
    units.emplace_back(unit.begin(), unit.end());
    stream = stream.subspan(unit.size());
  }
  return units;
}

}  // namespace zoe::test
