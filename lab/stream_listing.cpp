#include "lab/stream_listing.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/error.h"

namespace zoe {

Listing scan(StreamInput& input) try {
  StreamScanner scanner;
  Listing listing;
  for (bool ended = false; !ended;) {
    const std::span<const uint8_t> bytes = input.read();
    listing.bytes += std::ssize(bytes);
    ended = bytes.empty();
    ended ? scanner.finish() : scanner.send(bytes);
    while (std::optional<FrameInfo> frame = scanner.receive()) listing.frames.push_back(std::move(*frame));
  }
  if (listing.frames.empty()) throw StreamError("it holds no whole frame; check that it is complete");
  std::ranges::sort(listing.frames, {}, &FrameInfo::display_index);
  listing.stream = scanner.stream().value();
  listing.header_bytes = scanner.header_bytes();
  listing.faults = scanner.take_faults();
  return listing;
} catch (const StreamError& error) {
  throw StreamError(fmt::format("cannot read {}: {}", input.name(), error.what()));
}

}  // namespace zoe
