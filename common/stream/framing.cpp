#include "common/stream/framing.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>

#include "common/stream/bit_io.h"

namespace zoe {
namespace {

constexpr std::array<uint8_t, 2> kEndTag{0, 'E'};
constexpr int kMaxLengthBytes = 5;

std::span<const uint8_t> tag_of(UnitKind kind) {
  if (kind == UnitKind::kSequenceHeader) return kMagic;
  if (kind == UnitKind::kEnd) return kEndTag;
  return {};
}

/// Small units get a short checksum, since four bytes would be a tenth of many frames.
size_t checksum_bytes(size_t payload_bytes) { return payload_bytes < 512 ? 2 : 4; }

uint32_t checksum(std::span<const uint8_t> payload, uint64_t position) {
  return XXH32(payload.data(), payload.size(), static_cast<uint32_t>(position));
}

}  // namespace

void append_unit(UnitKind kind, std::span<const uint8_t> payload, uint64_t position, std::vector<uint8_t>& stream) {
  for (const uint8_t byte : tag_of(kind)) stream.push_back(byte);
  size_t length = payload.size();
  for (; length >= 128; length >>= 7) stream.push_back(static_cast<uint8_t>(length | 128));
  stream.push_back(static_cast<uint8_t>(length));
  stream.insert(stream.end(), payload.begin(), payload.end());
  const uint32_t sum = checksum(payload, position);
  for (size_t i = 0; i < checksum_bytes(payload.size()); ++i) stream.push_back(static_cast<uint8_t>(sum >> 8 * i));
}

Unit read_unit(std::span<const uint8_t> stream, uint64_t position, size_t max_frame_bytes) {
  constexpr Unit kIncomplete{Unit::Status::kIncomplete};
  constexpr Unit kDamaged{Unit::Status::kDamaged};
  if (stream.size() < kMagic.size()) return kIncomplete;
  UnitKind kind = UnitKind::kFrame;
  if (stream[0] == 0) kind = stream[1] == kEndTag[1] ? UnitKind::kEnd : UnitKind::kSequenceHeader;
  const std::span<const uint8_t> tag = tag_of(kind);
  if (!std::equal(tag.begin(), tag.end(), stream.begin())) return kDamaged;

  size_t offset = tag.size();
  size_t length = 0;
  for (int group = 0;; ++group) {
    if (group == kMaxLengthBytes) return kDamaged;
    if (offset == stream.size()) return kIncomplete;
    length |= size_t{stream[offset] & 127U} << 7 * group;
    if (stream[offset++] < 128) break;
  }
  if (length > (kind == UnitKind::kFrame ? max_frame_bytes : kMaxHeaderBytes)) return kDamaged;
  const size_t size = offset + length + checksum_bytes(length);
  if (stream.size() < size) return kIncomplete;

  const std::span<const uint8_t> payload = stream.subspan(offset, length);
  const uint32_t sum = checksum(payload, kind == UnitKind::kFrame ? position : 0);
  for (size_t i = 0; i < checksum_bytes(length); ++i) {
    if (stream[offset + length + i] != static_cast<uint8_t>(sum >> 8 * i)) return kDamaged;
  }
  return {Unit::Status::kWhole, kind, payload, size};
}

std::vector<uint8_t> end_payload(int64_t frames) {
  std::vector<uint8_t> payload;
  BitWriter writer(payload);
  code_number(writer, frames);
  return payload;
}

int64_t parse_end_payload(std::span<const uint8_t> payload) {
  BitReader reader(payload);
  int64_t frames = 0;
  code_number(reader, frames);
  return frames;
}

}  // namespace zoe
