#include "decoder/stream_scanner.h"

#include "common/stream/reference_tracker.h"
#include "decoder/stream_reader.h"

namespace zoe {

struct StreamScanner::State {
  StreamReader reader;
  ReferenceTracker<std::monostate> tracker;
};

StreamScanner::StreamScanner() : state_(std::make_unique<State>()) {}
StreamScanner::~StreamScanner() = default;

void StreamScanner::send(std::span<const uint8_t> bytes) { state_->reader.send(bytes); }
void StreamScanner::finish() { state_->reader.finish(); }
int64_t StreamScanner::header_bytes() const { return state_->reader.header_bytes(); }
std::vector<std::string> StreamScanner::take_faults() { return state_->reader.take_faults(); }

std::optional<FrameInfo> StreamScanner::receive() {
  while (const std::optional<StreamEvent> event = state_->reader.next()) {
    const auto* packet = std::get_if<FramePacket>(&*event);
    if (packet == nullptr) continue;
    if (packet->starts_afresh) state_->tracker = {};
    const FrameHeader& header = packet->header;
    FrameInfo info{header.display_index, packet->coding_index, header.type, header.level, header.qp, {}, packet->bytes};
    for (const auto& reference : state_->tracker.add(header, {}).references)
      info.references.push_back(reference.display_index);
    return info;
  }
  return std::nullopt;
}

std::optional<StreamInfo> StreamScanner::stream() const {
  const std::optional<SequenceHeader>& sequence = state_->reader.sequence();
  if (!sequence) return std::nullopt;
  return StreamInfo{kFormatVersion, sequence->format, sequence->tools};
}

}  // namespace zoe
