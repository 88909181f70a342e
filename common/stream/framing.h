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
inline constexpr size_t kMaxHeaderBytes = 1 << 16;

/// For a frame, `position` counts the frames since the last sequence header; otherwise it is 0. It seeds the checksum,
/// so that a missing frame is noticed at no cost in bytes.
void append_unit(UnitKind kind, std::span<const uint8_t> payload, uint64_t position, std::vector<uint8_t>& stream);

struct Unit {
  enum class Status : uint8_t { kWhole, kIncomplete, kDamaged };

  Status status = Status::kIncomplete;
  UnitKind kind = UnitKind::kFrame;
  std::span<const uint8_t> payload{};
  size_t size = 0;  ///< In the stream.
};

/// Reads the unit at the start of `stream`. A frame longer than `max_frame_bytes` counts as damaged.
Unit read_unit(std::span<const uint8_t> stream, uint64_t position, size_t max_frame_bytes);

/// The payload of the end marker is the number of frames in the stream.
std::vector<uint8_t> end_payload(int64_t frames);
int64_t parse_end_payload(std::span<const uint8_t> payload);

}  // namespace zoe
