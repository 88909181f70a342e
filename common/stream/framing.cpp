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

/// Half a hash would miss one flipped bit in 65536. This misses no three, and no burst of 16.
uint16_t crc16(std::span<const uint8_t> bytes, uint16_t crc) {
  for (const uint8_t byte : bytes) {
    crc ^= byte << 8;
    for (int bit = 0; bit < 8; ++bit) crc = crc << 1 ^ (crc >> 15) * kCrcPolynomial;
  }
  return crc;
}

}  // namespace

uint32_t checksum(UnitKind kind, std::span<const uint8_t> payload, uint32_t previous) {
  const uint32_t seed = kind == UnitKind::kFrame ? previous : UINT32_MAX;
  return checksum_bytes(payload.size()) == 2 ? crc16(payload, static_cast<uint16_t>(seed))
                                             : XXH32(payload.data(), payload.size(), seed);
}

void append_length(uint64_t length, std::vector<uint8_t>& bytes) {
  for (; length >= 128; length >>= 7) bytes.push_back(static_cast<uint8_t>(length | 128));
  bytes.push_back(static_cast<uint8_t>(length));
}

uint32_t append_unit(UnitKind kind, std::span<const uint8_t> payload, uint32_t previous, std::vector<uint8_t>& stream) {
  for (const uint8_t byte : tag_of(kind)) stream.push_back(byte);
  append_length(payload.size(), stream);
  stream.insert(stream.end(), payload.begin(), payload.end());
  const uint32_t sum = checksum(kind, payload, previous);
  BitWriter(stream).bits(8 * static_cast<int>(checksum_bytes(payload.size())), sum);
  return sum;
}

size_t UnitStart::size() const { return payload_offset + payload_bytes + checksum_bytes(payload_bytes); }

UnitStart read_unit_start(std::span<const uint8_t> stream) {
  constexpr UnitStart kIncomplete{UnitStart::Status::kIncomplete};
  constexpr UnitStart kInvalid{UnitStart::Status::kInvalid};
  if (stream.size() < kMagic.size()) return kIncomplete;
  UnitKind kind = UnitKind::kFrame;
  if (stream[0] == 0) kind = stream[1] == kEndTag[1] ? UnitKind::kEnd : UnitKind::kSequenceHeader;
  const std::span<const uint8_t> tag = tag_of(kind);
  if (!std::equal(tag.begin(), tag.end(), stream.begin())) return kInvalid;

  size_t offset = tag.size();
  uint64_t length = 0;
  for (int group = 0; group < kMaxLengthBytes; ++group) {
    if (offset == stream.size()) return kIncomplete;
    length |= uint64_t{stream[offset] & 127U} << 7 * group;
    if (length > INT32_MAX) return kInvalid;
    if (stream[offset++] < 128) return {UnitStart::Status::kRead, kind, offset, static_cast<size_t>(length)};
  }
  return kInvalid;
}

Unit read_unit(const UnitStart& start, std::span<const uint8_t> stream, uint32_t previous) {
  const std::span<const uint8_t> payload = stream.subspan(start.payload_offset, start.payload_bytes);
  const uint32_t sent = BitReader(stream.subspan(start.payload_offset + payload.size()))
                            .bits(8 * static_cast<int>(checksum_bytes(payload.size())));
  return {start.kind, payload, start.size(), sent, sent == checksum(start.kind, payload, previous)};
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
