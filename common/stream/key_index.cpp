#include "common/stream/key_index.h"

#include <utility>

#include "common/stream/bit_io.h"
#include "common/stream/framing.h"

namespace zoe {
namespace {

/// Seven bytes hold any real file's size, and no index has enough such numbers for their sum to overflow.
constexpr int kMostCountBytes = 7;

/// 0, which no field may be, if the bytes hold no count.
int64_t take_count(std::span<const uint8_t>& bytes) {
  int64_t count = 0;
  for (int group = 0; group < kMostCountBytes && group < std::ssize(bytes); ++group) {
    count |= int64_t{bytes[group] & 127} << 7 * group;
    if (bytes[group] >= 128) continue;
    bytes = bytes.subspan(group + 1);
    return count;
  }
  return 0;
}

}  // namespace

std::vector<uint8_t> serialise(const KeyIndex& index) {
  std::vector<uint8_t> payload = end_payload(index.frames);
  if (index.frames == 0) return payload;
  append_length(index.bytes, payload);
  for (size_t key = 1; key < index.keys.size(); ++key) {
    append_length(index.keys[key].display_index - index.keys[key - 1].display_index, payload);
    append_length(index.keys[key].position - index.keys[key - 1].position, payload);
  }
  return payload;
}

std::optional<KeyIndex> parse_key_index(std::span<const uint8_t> payload) {
  KeyIndex index;
  BitReader reader(payload);
  code_number(reader, index.frames);
  if (reader.overran()) return std::nullopt;
  payload = payload.subspan(reader.bytes_used());
  index.bytes = take_count(payload);
  // A zero ends the list, so that a later release can put something else behind it.
  while (!payload.empty() && payload.front() != 0) {
    const int64_t frames = take_count(payload);
    const int64_t bytes = take_count(payload);
    if (frames == 0 || bytes == 0) return std::nullopt;
    index.keys.push_back({index.keys.back().display_index + frames, index.keys.back().position + bytes});
  }
  const KeyPlace& last = index.keys.back();
  return last.display_index < index.frames && last.position < index.bytes ? std::optional(index) : std::nullopt;
}

void KeyIndexWriter::add_packet(size_t bytes, int64_t display_index, bool is_key) {
  if (is_key && index_.bytes - index_.keys.back().position >= spacing_) {
    index_.keys.push_back({display_index, index_.bytes});
    constexpr size_t kRoomForTotals = 16;  // They are still growing.
    while (serialise(index_).size() + kRoomForTotals > kMostEndBytes) thin_out();
  }
  index_.bytes += static_cast<int64_t>(bytes);
  ++index_.frames;
}

void KeyIndexWriter::thin_out() {
  spacing_ *= 2;
  for (const KeyPlace& key : std::exchange(index_.keys, {KeyPlace{}})) {
    if (key.position - index_.keys.back().position >= spacing_) index_.keys.push_back(key);
  }
}

std::vector<uint8_t> KeyIndexWriter::end_marker() const {
  std::vector<uint8_t> unit;
  append_unit(UnitKind::kEnd, serialise(index_), 0, unit);
  return unit;
}

}  // namespace zoe
