#include "decoder/decoder.h"

#include <deque>
#include <utility>

#include "api/format.h"
#include "api/guard.h"
#include "api/inspection.h"
#include "api/key_frame.h"
#include "common/option_values.h"

struct zoe_decoder {
  zoe::api::ErrorState error;
  zoe::DecoderSettings settings;
  std::optional<zoe::Decoder> codec;
  zoe::DecodedFrame last_frame;
  std::deque<std::string> faults;
  std::string given_fault;
  bool flushed = false;

  zoe::Decoder& started() { return codec ? *codec : codec.emplace(settings); }

  zoe_status send(const uint8_t* data, size_t size, std::optional<int64_t> timestamp) {
    zoe::api::require(data != nullptr || size == 0, "the data is null");
    zoe::api::require(!flushed, "the decoder is flushed; restart it, or create another");
    started().send({data, size}, timestamp);
    return ZOE_OK;
  }
};

using zoe::api::guarded;
using zoe::api::require;

const zoe::DecodedFrame& zoe::api::last_frame_of(const zoe_decoder& decoder) { return decoder.last_frame; }

zoe_decoder* zoe_decoder_create() { return zoe::api::create<zoe_decoder>(); }
void zoe_decoder_destroy(zoe_decoder* decoder) { delete decoder; }
const char* zoe_decoder_error(const zoe_decoder* decoder) { return zoe::api::last_error(decoder); }

zoe_status zoe_decoder_set_option(zoe_decoder* decoder, const char* name, const char* value) {
  return guarded(decoder, [&] {
    require(name != nullptr && value != nullptr, "an option's name or value is null");
    require(!decoder->codec, "the decoder is running; set options before the first packet");
    if (std::string_view(name) == "inspect") {
      decoder->settings.inspect = zoe::parse_switch(name, value);
    } else {
      zoe::set_option(decoder->settings, name, value);
    }
    return ZOE_OK;
  });
}

zoe_status zoe_decoder_send_packet(zoe_decoder* decoder, const uint8_t* data, size_t size) {
  return guarded(decoder, [&] { return decoder->send(data, size, std::nullopt); });
}

zoe_status zoe_decoder_send_timed_packet(zoe_decoder* decoder, const uint8_t* data, size_t size, int64_t timestamp) {
  return guarded(decoder, [&] {
    return decoder->send(data, size, timestamp != ZOE_NO_TIMESTAMP ? std::optional(timestamp) : std::nullopt);
  });
}

int64_t zoe_decoder_timestamp(const zoe_decoder* decoder) {
  return decoder != nullptr ? decoder->last_frame.stamp.value_or(ZOE_NO_TIMESTAMP) : ZOE_NO_TIMESTAMP;
}

zoe_status zoe_decoder_restart(zoe_decoder* decoder, const zoe_key_frame* key, int64_t first_frame) {
  return guarded(decoder, [&] {
    require(first_frame >= 0, "the first frame is negative");
    decoder->settings.start = zoe::api::entry_at(key);
    decoder->settings.first_frame = first_frame;
    decoder->codec.reset();
    decoder->flushed = false;
    return ZOE_OK;
  });
}

zoe_status zoe_decoder_flush(zoe_decoder* decoder) {
  return guarded(decoder, [&] {
    if (!decoder->flushed) decoder->started().finish();
    decoder->flushed = true;
    return ZOE_OK;
  });
}

zoe_status zoe_decoder_receive_frame(zoe_decoder* decoder, zoe_frame* frame) {
  return guarded(decoder, [&] {
    require(frame != nullptr, "the frame is null");
    if (!decoder->codec) return ZOE_NEED_INPUT;
    const std::optional<zoe::DecodedFrame> decoded = decoder->codec->receive();
    for (std::string& fault : decoder->codec->take_faults()) decoder->faults.push_back(std::move(fault));
    if (!decoded) return decoder->codec->input_has_ended() ? ZOE_END : ZOE_NEED_INPUT;
    decoder->last_frame = *decoded;
    *frame = {{}, zoe::api::to_c(decoder->codec->format().value()), decoded->info.display_index, decoded->damaged};
    for (int plane = 0; plane < decoded->picture->geometry().planes(); ++plane) {
      frame->picture.planes[plane] = decoded->picture->bytes(plane).data;
      frame->picture.strides[plane] = decoded->picture->bytes(plane).stride;
    }
    return ZOE_OK;
  });
}

const char* zoe_decoder_next_fault(zoe_decoder* decoder) {
  if (decoder == nullptr || decoder->faults.empty()) return nullptr;
  decoder->given_fault = std::move(decoder->faults.front());
  decoder->faults.pop_front();
  return decoder->given_fault.c_str();
}
