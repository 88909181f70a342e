#include "gstreamer/key_frames.h"

#include <algorithm>

namespace gstzoe {

KeyFrames::KeyFrames(GstPad* pad, int64_t file_size)
    : pad_(pad),
      index_(file_size,
             [this](int64_t position, uint8_t* bytes, size_t size) {
               // Bytes that cannot be read stay zero, which is no index.
               if (const Owned<GstBuffer> tail = pull(position, size)) gst_buffer_extract(tail.get(), 0, bytes, size);
             }),
      frames_(index_.frames()) {
  if (frames_ == 0) scan(std::nullopt, INT64_MAX);
}

std::optional<zoe_key_frame> KeyFrames::find(int64_t frame) {
  // A long file's index leaves key frames out.
  if (const std::optional<zoe_key_frame> listed = index_.find(frame)) scan(listed, frame);
  const auto later = found_.upper_bound(frame);
  return later != found_.begin() ? std::optional(std::prev(later)->second) : std::nullopt;
}

Owned<GstBuffer> KeyFrames::pull(int64_t position, size_t size) const {
  GstBuffer* bytes = nullptr;
  return own(gst_pad_pull_range(pad_, position, size, &bytes) == GST_FLOW_OK ? bytes : nullptr);
}

void KeyFrames::scan(const std::optional<zoe_key_frame>& start, int64_t last_frame) try {
  constexpr size_t kChunkBytes = 1 << 16;
  libzoe::Parser parser;
  if (start) parser.restart(start);
  for (int64_t position = start ? start->position : 0; !parser.ended();) {
    if (const Owned<GstBuffer> chunk = pull(position, kChunkBytes); chunk && gst_buffer_get_size(chunk.get()) > 0) {
      const MappedBytes bytes(chunk.get());
      parser.send(bytes.data(), bytes.size());
      position += static_cast<int64_t>(bytes.size());
    } else {
      parser.flush();
    }
    while (const std::optional<zoe_packet> packet = parser.receive()) {
      if (packet->display_index > last_frame) return;
      if (packet->type == 'I') found_[packet->display_index] = parser.key_frame().value();
      frames_ = std::max(frames_, packet->display_index + 1);
    }
  }
} catch (const libzoe::Error& error) {
  // What comes before the trouble can be played, and it is reported if playing gets there.
  if (error.status() != ZOE_ERROR_STREAM) throw;
}

}  // namespace gstzoe
