#include "lab/inspect/lossless_copy.h"

namespace zoe {
namespace {

EncoderSettings lossless_copy_settings() {
  EncoderSettings settings;
  settings.preset = Preset::kVeryFast;
  settings.lossless = true;
  settings.keyint = 8;  // Lossless frames are slow to decode, and a reader jumps about.
  return settings;
}

}  // namespace

LosslessCopy::LosslessCopy(const VideoFormat& format) : encoder_(format, lossless_copy_settings()) {}

void LosslessCopy::add(const Picture& picture) {
  std::shared_ptr<Picture> copy = encoder_.blank_picture();
  copy->copy_from(picture);
  encoder_.send(std::move(copy));
  ++frames_;
  take_packets();
}

const StreamExcerpt& LosslessCopy::finish() {
  encoder_.finish();
  take_packets();
  stream_.add(encoder_.end_marker());
  return stream_;
}

void LosslessCopy::take_packets() {
  while (const std::optional<EncodedFrame> frame = encoder_.receive()) stream_.add(frame->packet);
}

}  // namespace zoe
