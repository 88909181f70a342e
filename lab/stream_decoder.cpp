#include "lab/stream_decoder.h"

#include <fmt/format.h>

#include <utility>

#include "common/error.h"
#include "media/interrupt.h"

namespace zoe {
namespace {

DecoderSettings starting_at(const std::optional<StreamLeap>& leap, DecoderSettings settings) {
  if (leap) settings.start = StreamEntry{leap->key};
  return settings;
}

}  // namespace

StreamDecoder::StreamDecoder(std::unique_ptr<StreamInput> input, const DecoderSettings& settings)
    : input_(std::move(input)),
      leap_(leap_towards(*input_, settings.first_frame)),
      timeline_(input_->timeline()),
      timer_(timeline_.frames, settings.limits, leap_),
      decoder_(starting_at(leap_, settings)),
      first_(decode()) {
  if (interrupted() && !first_) throw Error("interrupted before the first frame; nothing was written");
  if (const std::vector<std::string> faults = first_ ? std::vector<std::string>{} : take_faults(); !faults.empty())
    throw Error(fmt::format("{}, which leaves no frame to decode; get another copy", faults.front()));
  if (!first_ && settings.first_frame > 0) {
    throw Error(fmt::format("frame {} is past the end of {}; 'zoe info' counts its frames", settings.first_frame,
                            input_->name()));
  }
  if (!first_) throw Error(fmt::format("{} holds no frame; encode the video again", input_->name()));
  format_ = decoder_.format().value();
}

std::optional<DecodedFrame> StreamDecoder::next() { return first_ ? std::exchange(first_, std::nullopt) : decode(); }

std::optional<DecodedFrame> StreamDecoder::decode() try {
  while (!interrupted()) {
    std::optional<DecodedFrame> frame = decoder_.receive();
    if (frame) read_until_timed(frame->info.display_index + 1);
    if (frame || decoder_.input_has_ended()) return frame;
    feed();
  }
  return std::nullopt;
} catch (const StreamError& error) {
  throw StreamError(fmt::format("cannot decode {}: {}", input_->name(), error.what()));
}

size_t StreamDecoder::feed() {
  const std::span<const uint8_t> bytes = input_->read();
  if (bytes.empty()) {
    decoder_.finish();
    timer_.finish(input_->end_time());
  } else {
    decoder_.send(bytes);
    if (timeline_.container != nullptr) timer_.add(bytes, input_->packet_time());
  }
  return bytes.size();
}

void StreamDecoder::read_until_timed(int64_t frame) {
  // After damage the next time comes with the next key frame. If that is this far off, the frame rate has to do.
  constexpr size_t kMostBytesAhead = size_t{64} << 20;
  if (timeline_.container == nullptr || frame <= given_up_until_) return;
  for (size_t bytes = 0; timeline_.frames.size() <= frame && !decoder_.input_has_ended(); bytes += feed()) {
    if (bytes < kMostBytesAhead) continue;
    given_up_until_ = frame + kMaxReorder;
    return;
  }
}

std::vector<std::string> StreamDecoder::take_faults() {
  std::vector<std::string> faults = decoder_.take_faults();
  for (std::string& fault : faults) fault = fmt::format("{}: {}", input_->name(), fault);
  return faults;
}

}  // namespace zoe
