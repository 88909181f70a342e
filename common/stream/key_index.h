#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

/// The index for seeking. It follows the frame count in the end marker, where the first release does not look.
namespace zoe {

/// Where decoding can start.
struct KeyPlace {
  int64_t display_index = 0;
  int64_t position = 0;      ///< Of the sequence header before the key frame, in bytes.
  int64_t stream_start = 0;  ///< Where streams are joined: the display index at which this frame's stream starts.

  bool operator==(const KeyPlace&) const = default;
};

/// What the end marker says about its stream.
struct KeyIndex {
  int64_t frames = 0;
  int64_t bytes = 0;                       ///< All that comes before the end marker.
  std::vector<KeyPlace> keys{KeyPlace{}};  ///< In rising order. A long stream lists only some.
};

/// The end marker's payload.
std::vector<uint8_t> serialise(const KeyIndex& index);

/// Nothing if the end marker has no index, or an invalid one.
std::optional<KeyIndex> parse_key_index(std::span<const uint8_t> payload);

/// Follows a stream as it is written, in order to close it.
class KeyIndexWriter {
 public:
  /// Call for each frame in coding order. A key frame's packet includes its sequence header.
  void add_packet(size_t bytes, int64_t display_index, bool is_key);

  /// The unit that ends the stream of the packets so far.
  std::vector<uint8_t> end_marker() const;

 private:
  void thin_out();

  KeyIndex index_;
  /// The fewest bytes between listed key frames. Reading so many costs nothing, and the index stays below 0.05%.
  int64_t spacing_ = 1 << 14;
};

}  // namespace zoe
