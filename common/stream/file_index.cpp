#include "common/stream/file_index.h"

#include <algorithm>

#include "common/stream/framing.h"

namespace zoe {
namespace {

/// With the tag, the length and the checksum.
constexpr int64_t kLongestEndMarker = kMostEndBytes + 8;

/// The intact end marker with which `bytes` end, if any.
std::optional<Unit> closing_end_marker(std::span<const uint8_t> bytes) {
  for (; !bytes.empty(); bytes = bytes.subspan(1)) {
    const UnitStart start = read_unit_start(bytes);
    if (start.status != UnitStart::Status::kRead || start.kind != UnitKind::kEnd || start.size() != bytes.size())
      continue;
    if (const Unit unit = read_unit(start, bytes, 0); unit.is_intact) return unit;
  }
  return std::nullopt;
}

}  // namespace

std::optional<ByteRange> FileIndex::wanted() const {
  if (has_failed_ || is_whole()) return std::nullopt;
  const int64_t size = std::min(unread_bytes_, kLongestEndMarker);
  return ByteRange{unread_bytes_ - size, static_cast<size_t>(size)};
}

void FileIndex::send(std::span<const uint8_t> bytes) {
  has_failed_ = true;
  const std::optional<Unit> marker = closing_end_marker(bytes);
  if (!marker) return;
  std::optional<KeyIndex> stream = parse_key_index(marker->payload);
  if (!stream) return;
  unread_bytes_ -= static_cast<int64_t>(marker->size) + stream->bytes;
  if (unread_bytes_ < 0) return;
  has_failed_ = false;
  for (KeyPlace& key : stream->keys) key.position += unread_bytes_;
  streams_.push_back(std::move(*stream));
  if (unread_bytes_ == 0) join_streams();
}

void FileIndex::join_streams() {
  for (; !streams_.empty(); streams_.pop_back()) {
    for (const KeyPlace& key : streams_.back().keys)
      keys_.push_back({frames_ + key.display_index, key.position, frames_});
    frames_ += streams_.back().frames;
  }
}

const KeyPlace& FileIndex::key_for(int64_t display_index) const {
  return *std::prev(std::ranges::upper_bound(keys_, std::max<int64_t>(display_index, 0), {}, &KeyPlace::display_index));
}

}  // namespace zoe
