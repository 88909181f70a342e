#include "encoder/encoder.h"

#include <cstdlib>
#include <cstring>
#include <utility>

#include "api/format.h"
#include "api/guard.h"

struct zoe_encoder {
  zoe::api::ErrorState error;
  zoe::EncoderSettings settings;
  std::optional<zoe::Encoder> codec;
  std::vector<uint8_t> packet;
  std::vector<std::string> warnings;
  size_t warnings_given = 0;
  bool flushed = false;
  bool ended = false;

  zoe::Encoder& started() {
    zoe::api::require(codec.has_value(), "the encoder is not started; call zoe_encoder_start first");
    return *codec;
  }
};

namespace zoe::api {
namespace {

void copy_plane(const zoe_picture& from, Picture& to, int plane) {
  const Geometry& geometry = to.geometry();
  const int width = geometry.plane_width(plane);
  const int row_bytes = width * geometry.bytes_per_sample();
  require(from.planes[plane] != nullptr, "a plane of the picture is null");
  require(std::abs(from.strides[plane]) >= row_bytes, "a stride is shorter than a row; give strides in bytes");
  const PlaneView<const uint8_t> source{static_cast<const uint8_t*>(from.planes[plane]), from.strides[plane]};
  uint16_t used_bits = 0;
  for (int y = 0; y < geometry.plane_height(plane); ++y) {
    std::memcpy(to.bytes(plane).row(y), source.row(y), row_bytes);
    if (geometry.bit_depth == 8) continue;
    for (const uint16_t sample : std::span(to.plane<uint16_t>(plane).row(y), width)) used_bits |= sample;
  }
  require(used_bits <= geometry.max_sample(), "a sample is above 1023; 10-bit samples go in the low bits");
}

zoe_status send_frame(zoe_encoder* encoder, const zoe_picture* picture, std::optional<double> seconds) {
  return guarded(encoder, [&] {
    require(picture != nullptr, "the picture is null");
    require(!encoder->flushed, "the encoder is flushed; create another for another video");
    std::shared_ptr<Picture> copy = encoder->started().blank_picture();
    for (int plane = 0; plane < copy->geometry().planes(); ++plane) copy_plane(*picture, *copy, plane);
    encoder->started().send(std::move(copy), seconds);
    return ZOE_OK;
  });
}

}  // namespace
}  // namespace zoe::api

using zoe::api::guarded;
using zoe::api::require;

zoe_encoder* zoe_encoder_create() { return zoe::api::create<zoe_encoder>(); }
void zoe_encoder_destroy(zoe_encoder* encoder) { delete encoder; }
const char* zoe_encoder_error(const zoe_encoder* encoder) { return zoe::api::last_error(encoder); }

zoe_status zoe_encoder_set_option(zoe_encoder* encoder, const char* name, const char* value) {
  return guarded(encoder, [&] {
    require(name != nullptr && value != nullptr, "an option's name or value is null");
    require(!encoder->codec, "the encoder is started; set options before zoe_encoder_start");
    zoe::set_option(encoder->settings, name, value);
    return ZOE_OK;
  });
}

zoe_status zoe_encoder_start(zoe_encoder* encoder, const zoe_format* format) {
  return guarded(encoder, [&] {
    require(format != nullptr, "the format is null");
    require(!encoder->codec, "the encoder is started already; create another for another video");
    require(!encoder->settings.two_pass, "two passes need the video twice; use zoe encode --two-pass, or one pass");
    encoder->codec.emplace(zoe::api::from_c(*format), encoder->settings);
    return ZOE_OK;
  });
}

zoe_status zoe_encoder_send_frame(zoe_encoder* encoder, const zoe_picture* picture) {
  return zoe::api::send_frame(encoder, picture, std::nullopt);
}

zoe_status zoe_encoder_send_timed_frame(zoe_encoder* encoder, const zoe_picture* picture, double seconds) {
  return zoe::api::send_frame(encoder, picture, seconds);
}

zoe_status zoe_encoder_flush(zoe_encoder* encoder) {
  return guarded(encoder, [&] {
    if (!encoder->flushed) encoder->started().finish();
    encoder->flushed = true;
    return ZOE_OK;
  });
}

zoe_status zoe_encoder_receive_packet(zoe_encoder* encoder, zoe_packet* packet) {
  return guarded(encoder, [&] {
    require(packet != nullptr, "the packet is null");
    if (encoder->ended) return ZOE_END;
    std::optional<zoe::EncodedFrame> frame = encoder->started().receive();
    if (!frame && !encoder->flushed) return ZOE_NEED_INPUT;
    encoder->packet = frame ? std::move(frame->packet) : encoder->started().end_marker();
    encoder->ended = !frame;
    if (encoder->ended) encoder->warnings = encoder->started().warnings();
    *packet = {encoder->packet.data(), encoder->packet.size(), frame ? frame->info.display_index : -1,
               frame ? zoe::letter_of(frame->info.type) : '\0'};
    return ZOE_OK;
  });
}

const char* zoe_encoder_next_warning(zoe_encoder* encoder) {
  if (encoder == nullptr || encoder->warnings_given == encoder->warnings.size()) return nullptr;
  return encoder->warnings[encoder->warnings_given++].c_str();
}
