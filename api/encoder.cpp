#include "encoder/encoder.h"

#include <utility>

#include "api/format.h"
#include "api/guard.h"
#include "api/metrics.h"
#include "api/picture_input.h"
#include "api/views.h"

struct zoe_encoder {
  zoe::api::ErrorState error;
  zoe::EncoderSettings settings;
  std::optional<zoe::Encoder> codec;
  std::vector<uint8_t> packet;
  std::optional<zoe::EncodedFrame> frame;  ///< The one in that packet.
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

zoe_status send_frame(zoe_encoder* encoder, const zoe_picture* picture, std::optional<double> seconds) {
  return guarded(encoder, [&] {
    require(picture != nullptr, "the picture is null");
    require(!encoder->flushed, "the encoder is flushed; create another for another video");
    std::shared_ptr<Picture> copy = encoder->started().blank_picture();
    copy_picture(*picture, *copy);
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
    std::optional<zoe::EncodedFrame>& frame = encoder->frame;
    frame.reset();  // Its pictures can be used again.
    frame = encoder->started().receive();
    if (!frame && !encoder->flushed) return ZOE_NEED_INPUT;
    encoder->packet = frame ? std::move(frame->packet) : encoder->started().end_marker();
    encoder->ended = !frame;
    if (encoder->ended) encoder->warnings = encoder->started().warnings();
    *packet = {encoder->packet.data(), encoder->packet.size(), frame ? frame->info.display_index : -1,
               frame ? zoe::letter_of(frame->info.type) : '\0'};
    return ZOE_OK;
  });
}

zoe_status zoe_encoder_frame_statistics(zoe_encoder* encoder, zoe_frame_statistics* statistics) {
  return guarded(encoder, [&] {
    require(statistics != nullptr, "the statistics are null");
    require(encoder->frame.has_value(), "the last call of zoe_encoder_receive_packet gave no frame");
    const zoe::EncodedFrame& frame = *encoder->frame;
    const zoe::FrameQuality quality = zoe::measure_quality(*frame.source, *frame.grainless, encoder->settings.cpu);
    *statistics = {.info = zoe::api::view_of(frame.info),
                   .reconstruction = zoe::api::view_of(*frame.reconstruction),
                   .quality = zoe::api::to_c(quality),
                   .mean_qp = frame.mean_qp,
                   .search_points = frame.search_points,
                   .search_blocks = frame.search_blocks};
    return ZOE_OK;
  });
}

int zoe_encoder_delay(const zoe_encoder* encoder) {
  return encoder != nullptr && encoder->codec ? encoder->codec->delay() : 0;
}

const char* zoe_encoder_next_warning(zoe_encoder* encoder) {
  if (encoder == nullptr || encoder->warnings_given == encoder->warnings.size()) return nullptr;
  return encoder->warnings[encoder->warnings_given++].c_str();
}
