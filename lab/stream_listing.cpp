#include "lab/stream_listing.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/error.h"
#include "decoder/stream_reader.h"

namespace zoe {

Listing scan(StreamInput& input) try {
  StreamReader reader;
  Listing listing;
  for (bool ended = false; !ended;) {
    const std::span<const uint8_t> bytes = input.read();
    listing.bytes += std::ssize(bytes);
    ended = bytes.empty();
    ended ? reader.finish() : reader.send(bytes);
    while (std::optional<StreamEvent> event = reader.next()) {
      if (auto* packet = std::get_if<FramePacket>(&*event)) listing.frames.push_back(std::move(packet->info));
    }
  }
  if (listing.frames.empty()) throw StreamError("it holds no whole frame; check that it is complete");
  std::ranges::sort(listing.frames, {}, &FrameInfo::display_index);
  listing.stream = reader.sequence().value();
  listing.header_bytes = reader.header_bytes();
  listing.faults = reader.take_faults();
  return listing;
} catch (const StreamError& error) {
  throw StreamError(fmt::format("cannot read {}: {}", input.name(), error.what()));
}

}  // namespace zoe
