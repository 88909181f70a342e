#include "api/format.h"
#include "api/guard.h"
#include "api/key_frame.h"
#include "decoder/packet_cutter.h"

struct zoe_parser {
  zoe::api::ErrorState error;
  zoe::PacketCutter cutter;
  std::vector<uint8_t> packet;
};

using zoe::api::guarded;
using zoe::api::require;

zoe_status zoe_read_format(const uint8_t* data, size_t size, zoe_format* format) {
  struct {
    zoe::api::ErrorState error;
  } call;
  return guarded(&call, [&] {
    require((data != nullptr || size == 0) && format != nullptr, "the data or the format is null");
    const std::span bytes(data, size);
    const zoe::UnitStart start = zoe::read_unit_start(bytes);
    if (start.status == zoe::UnitStart::Status::kIncomplete) return ZOE_NEED_INPUT;
    if (start.status == zoe::UnitStart::Status::kInvalid || start.kind != zoe::UnitKind::kSequenceHeader ||
        std::cmp_greater(start.payload_bytes, zoe::StreamLimits{}.header_bytes))
      return ZOE_ERROR_STREAM;
    if (start.size() > size) return ZOE_NEED_INPUT;
    const zoe::Unit unit = zoe::read_unit(start, bytes, 0);
    if (!unit.is_intact) return ZOE_ERROR_STREAM;
    *format = zoe::api::to_c(zoe::parse_sequence_header(unit.payload).format);
    return ZOE_OK;
  });
}

zoe_parser* zoe_parser_create() { return zoe::api::create<zoe_parser>(); }
void zoe_parser_destroy(zoe_parser* parser) { delete parser; }
const char* zoe_parser_error(const zoe_parser* parser) { return zoe::api::last_error(parser); }

zoe_status zoe_parser_send(zoe_parser* parser, const uint8_t* data, size_t size) {
  return guarded(parser, [&] {
    require(data != nullptr || size == 0, "the data is null");
    require(!parser->cutter.finished(), "the parser is flushed; restart it, or create another");
    parser->cutter.send({data, size});
    return ZOE_OK;
  });
}

zoe_status zoe_parser_flush(zoe_parser* parser) {
  return guarded(parser, [&] {
    parser->cutter.finish();
    return ZOE_OK;
  });
}

zoe_status zoe_parser_restart(zoe_parser* parser, const zoe_key_frame* key) {
  return guarded(parser, [&] {
    parser->cutter = zoe::PacketCutter(zoe::api::entry_at(key));
    return ZOE_OK;
  });
}

zoe_status zoe_parser_receive_packet(zoe_parser* parser, zoe_packet* packet) {
  return guarded(parser, [&] {
    require(packet != nullptr, "the packet is null");
    std::optional<zoe::CutPacket> cut = parser->cutter.next();
    if (!cut) return parser->cutter.finished() ? ZOE_END : ZOE_NEED_INPUT;
    parser->packet = std::move(cut->bytes);
    *packet = {parser->packet.data(), parser->packet.size(), cut->frame ? cut->frame->display_index : -1,
               cut->frame ? zoe::letter_of(cut->frame->type) : '\0'};
    return ZOE_OK;
  });
}

zoe_status zoe_parser_key_frame(zoe_parser* parser, zoe_key_frame* key) {
  return guarded(parser, [&] {
    require(key != nullptr, "the key frame is null");
    const std::optional<zoe::KeyPlace>& last = parser->cutter.last_key();
    if (!last) return ZOE_NEED_INPUT;
    *key = zoe::api::to_c(*last);
    return ZOE_OK;
  });
}
