#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "common/stream/key_index.h"

namespace zoe {

struct ByteRange {
  int64_t position = 0;
  size_t size = 0;
};

/// The index of a whole .zoe file, which may be several streams joined. It is gathered from the back, one stream at a
/// time, out of bytes that the caller fetches.
class FileIndex {
 public:
  explicit FileIndex(int64_t file_bytes) : unread_bytes_(file_bytes), has_failed_(file_bytes <= 0) {}

  /// The bytes for the next send(). Nothing once the index is whole, or is known not to be there.
  std::optional<ByteRange> wanted() const;
  void send(std::span<const uint8_t> bytes);

  /// Whether the streams' indices account for every byte of the file. Until then there are no frames and no keys.
  bool is_whole() const { return !keys_.empty(); }
  int64_t frames() const { return frames_; }
  std::span<const KeyPlace> keys() const { return keys_; }

  /// The last listed key frame that is shown no later than `display_index`. The index must be whole.
  const KeyPlace& key_for(int64_t display_index) const;

 private:
  void join_streams();

  int64_t unread_bytes_;  ///< Those before the streams that are known.
  bool has_failed_;
  std::vector<KeyIndex> streams_;  ///< The last comes first. Positions count from the start of the file.
  int64_t frames_ = 0;
  std::vector<KeyPlace> keys_;
};

}  // namespace zoe
