#include "tests/support/units.h"

namespace zoe::test {

std::vector<uint8_t> resealed(std::span<const uint8_t> stream, const UnitChange& change) {
  std::vector<uint8_t> result;
  uint32_t checksum = 0;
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
    checksum = append_unit(start.kind, payload, checksum, result);
    stream = stream.subspan(start.size());
  }
  return result;
}

}  // namespace zoe::test
