#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

/// A stream is a row of units, each a tag, a length, a payload and a checksum. Frames, which are often tiny, have no
/// tag: the others start with a zero, which no frame's length does.
namespace zoe {

enum class UnitKind : uint8_t { kFrame, kSequenceHeader, kEnd };

inline constexpr std::array<uint8_t, 4> kMagic{0, 'Z', 'O', 'E'};

/// The most that an end marker's payload may have.
inline constexpr int kMostEndBytes = 4096;

/// Seven bits a byte, lowest first (LEB128).
void append_length(uint64_t length, std::vector<uint8_t>& bytes);

inline constexpr int kCrcPolynomial = 0x1021;

/// Small units get a short checksum, a CRC, since four bytes would be a tenth of many frames. Others get an XXH32.
constexpr size_t checksum_bytes(size_t payload_bytes) { return payload_bytes < 512 ? 2 : 4; }

/// A frame's is seeded with `previous`, that of the unit before it, so that a missing frame is noticed at no cost in
/// bytes. In a resilient stream it is seeded with that of the sequence header.
uint32_t checksum(UnitKind kind, std::span<const uint8_t> payload, uint32_t previous);

/// Returns the unit's checksum.
uint32_t append_unit(UnitKind kind, std::span<const uint8_t> payload, uint32_t previous, std::vector<uint8_t>& stream);

/// A unit's tag and length, by which a reader can judge it before waiting for the rest.
struct UnitStart {
  enum class Status : uint8_t { kRead, kIncomplete, kInvalid };

  Status status = Status::kIncomplete;
  UnitKind kind = UnitKind::kFrame;
  size_t payload_offset = 0;
  size_t payload_bytes = 0;

  /// Of the whole unit.
  size_t size() const;
};

UnitStart read_unit_start(std::span<const uint8_t> stream);

struct Unit {
  UnitKind kind = UnitKind::kFrame;
  std::span<const uint8_t> payload{};
  size_t size = 0;  ///< In the stream.
  uint32_t checksum = 0;
  bool is_intact = false;
};

/// `stream` must begin with the whole unit. `previous` is as for append_unit().
Unit read_unit(const UnitStart& start, std::span<const uint8_t> stream, uint32_t previous);

/// The payload of the end marker starts with the number of frames in the stream; key_index.h has the rest.
std::vector<uint8_t> end_payload(int64_t frames);
int64_t parse_end_payload(std::span<const uint8_t> payload);

}  // namespace zoe
