#include "decoder/packet_cutter.h"

#include <utility>

namespace zoe {

void PacketCutter::send(std::span<const uint8_t> bytes) {
  if (given_of_buffer_ > buffer_.size() / 2)
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<ptrdiff_t>(std::exchange(given_of_buffer_, 0)));
  buffer_.insert(buffer_.end(), bytes.begin(), bytes.end());
  reader_.send(bytes);
}

std::optional<CutPacket> PacketCutter::next() {
  if (!found_) found_ = find_frame();
  const int64_t start = reader_.packet_position();
  if (start > given_until_) return CutPacket{take_until(start), std::nullopt};
  if (!found_) return std::nullopt;
  if (found_->type == FrameType::kI) last_key_ = {found_->display_index, start, reader_.stream_start()};
  return CutPacket{take_until(reader_.unread_position()), std::exchange(found_, std::nullopt)};
}

std::optional<FrameHeader> PacketCutter::find_frame() {
  while (const std::optional<StreamEvent> event = reader_.next()) {
    if (const auto* packet = std::get_if<FramePacket>(&*event)) {
      // Decoding cannot start at a key frame that is damaged or has lost its sequence header.
      const bool can_start = packet->is_exact && reader_.packet_position() < reader_.position();
      if (packet->header.type != FrameType::kI || can_start) return packet->header;
    }
    if (const auto* leading = std::get_if<LeadingFrame>(&*event)) return leading->header;
  }
  reader_.take_faults();  // They are the decoder's to report.
  return std::nullopt;
}

std::vector<uint8_t> PacketCutter::take_until(int64_t position) {
  const auto size = static_cast<size_t>(position - std::exchange(given_until_, position));
  const std::span<const uint8_t> bytes = std::span(buffer_).subspan(given_of_buffer_, size);
  given_of_buffer_ += size;
  return {bytes.begin(), bytes.end()};
}

}  // namespace zoe
