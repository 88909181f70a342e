/* libzoe: Zoetrope's encoder and decoder.
 *
 * Both work alike: send input, then receive until ZOE_NEED_INPUT, and repeat; at the end flush, and receive until
 * ZOE_END. An instance is for one thread at a time, and instances are independent of each other. No function prints,
 * exits or throws.
 */
#ifndef ZOE_ZOE_H
#define ZOE_ZOE_H

/* NOLINTBEGIN(modernize-*): this is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define ZOE_API __attribute__((visibility("default")))
#else
#define ZOE_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Errors are negative. After ZOE_ERROR_USAGE an instance is as it was; after any other it can only be destroyed. */
typedef enum zoe_status {
  ZOE_OK = 0,
  ZOE_NEED_INPUT = 1,    /* There is nothing to receive until more is sent or the instance is flushed. */
  ZOE_END = 2,           /* All has been received, after a flush or a strict decoder's first fault. */
  ZOE_ERROR_USAGE = -1,  /* A bad argument or option, or a call out of order. */
  ZOE_ERROR_STREAM = -2, /* The input is no Zoetrope stream, needs a newer library, or exceeds a limit. */
  ZOE_ERROR_MEMORY = -3,
  ZOE_ERROR_OTHER = -4
} zoe_status;

enum { ZOE_CHROMA_GREY, ZOE_CHROMA_420, ZOE_CHROMA_422, ZOE_CHROMA_444 };
enum { ZOE_RANGE_UNSPECIFIED, ZOE_RANGE_LIMITED, ZOE_RANGE_FULL };
enum {
  ZOE_SITING_UNSPECIFIED,
  ZOE_SITING_LEFT,
  ZOE_SITING_CENTRE,
  ZOE_SITING_TOP_LEFT,
  ZOE_SITING_TOP,
  ZOE_SITING_BOTTOM_LEFT,
  ZOE_SITING_BOTTOM
};
enum {
  ZOE_FIELDS_PROGRESSIVE,
  ZOE_FIELDS_TOP_FIRST,
  ZOE_FIELDS_BOTTOM_FIRST,
  ZOE_FIELDS_MIXED,
  ZOE_FIELDS_UNSPECIFIED
};

/* Start from zoe_default_format(). The first four fields affect coding, and the frame rate affects rate control; the
 * rest are carried along. */
typedef struct zoe_format {
  int width; /* 1 to 16384. */
  int height;
  int chroma;    /* ZOE_CHROMA_... */
  int bit_depth; /* 8, with uint8_t samples, or 10, with uint16_t samples. */
  uint32_t frame_rate_num;
  uint32_t frame_rate_den;
  uint32_t sample_aspect_num; /* 0 if unknown. */
  uint32_t sample_aspect_den;
  int range;         /* ZOE_RANGE_... */
  int siting;        /* ZOE_SITING_... */
  int field_order;   /* ZOE_FIELDS_... */
  uint8_t primaries; /* These three are code points of ITU-T H.273, in which 2 means unspecified. */
  uint8_t transfer;
  uint8_t matrix;
  int has_mastering_display;
  uint16_t chromaticities[8]; /* x and y of red, green, blue and white, in units of 0.00002. */
  uint32_t max_luminance;     /* In units of 0.0001 cd/m^2. */
  uint32_t min_luminance;
  int has_content_light;
  uint16_t max_content_light; /* In cd/m^2. */
  uint16_t max_frame_average_light;
} zoe_format;

/* The Y, U and V planes of a picture; grey video has only the first. Subsampled sizes are rounded up. */
typedef struct zoe_picture {
  const void* planes[3];
  ptrdiff_t strides[3]; /* In bytes. */
} zoe_picture;

/* A part of the stream. The packets, joined in the order received, are a .zoe file. */
typedef struct zoe_packet {
  const uint8_t* data;
  size_t size;
  int64_t display_index; /* -1 for the last packet, which has no frame but marks the end. */
  char type;             /* 'I' for a key frame, at which decoding can start; 'P' or 'B'; 0 for the last packet. */
} zoe_packet;

typedef struct zoe_frame {
  zoe_picture picture;
  zoe_format format;
  int64_t display_index;
  int damaged; /* The picture may be wrong: it is concealed, is built on one that is, or fails its hash. */
} zoe_frame;

/* A place in a .zoe file at which decoding can start. */
typedef struct zoe_key_frame {
  int64_t display_index;
  int64_t position;     /* Of its packet, in bytes. */
  int64_t stream_start; /* Where streams are joined: the display index at which this frame's starts. Otherwise 0. */
} zoe_key_frame;

#define ZOE_NO_TIMESTAMP INT64_MIN

typedef struct zoe_encoder zoe_encoder;
typedef struct zoe_decoder zoe_decoder;
typedef struct zoe_parser zoe_parser;
typedef struct zoe_index zoe_index;

/* Such as "1.2.0". */
ZOE_API const char* zoe_version(void);

/* 8-bit 4:2:0 at 25 frames a second, with all else unspecified. */
ZOE_API zoe_format zoe_default_format(int width, int height);

/* Null if memory runs out. */
ZOE_API zoe_encoder* zoe_encoder_create(void);
ZOE_API void zoe_encoder_destroy(zoe_encoder* encoder);
/* Before starting. Names are those of `zoe encode` without the dashes, such as "qp"; a switch takes "true". */
ZOE_API zoe_status zoe_encoder_set_option(zoe_encoder* encoder, const char* name, const char* value);
ZOE_API zoe_status zoe_encoder_start(zoe_encoder* encoder, const zoe_format* format);
/* Copies the next picture in display order. */
ZOE_API zoe_status zoe_encoder_send_frame(zoe_encoder* encoder, const zoe_picture* picture);
/* The same for video whose frame rate varies: the picture is shown for `seconds`, which "bitrate" and "maxrate" then go
 * by. The stream does not hold the times; a container must. */
ZOE_API zoe_status zoe_encoder_send_timed_frame(zoe_encoder* encoder, const zoe_picture* picture, double seconds);
ZOE_API zoe_status zoe_encoder_flush(zoe_encoder* encoder);
/* Gives packets in coding order. The data is valid until the next call of this function. */
ZOE_API zoe_status zoe_encoder_receive_packet(zoe_encoder* encoder, zoe_packet* packet);
/* Once started: the most pictures that it holds back when it answers ZOE_NEED_INPUT. 0 with "low-delay". */
ZOE_API int zoe_encoder_delay(const zoe_encoder* encoder);
/* After the last packet, each call gives a line on one more way in which rate control fell short, or null. */
ZOE_API const char* zoe_encoder_next_warning(zoe_encoder* encoder);
/* One line on the last error, valid until the next call on this instance. Never null. */
ZOE_API const char* zoe_encoder_error(const zoe_encoder* encoder);

/* Null if memory runs out. */
ZOE_API zoe_decoder* zoe_decoder_create(void);
ZOE_API void zoe_decoder_destroy(zoe_decoder* decoder);
/* Before the first packet: "seek", "strict", "low-delay", "no-grain", "max-pixels", "max-references",
 * "max-packet-bytes", "max-header-bytes", "threads" or "cpu", as in `zoe decode`; or "inspect", for zoe/analysis.h. */
ZOE_API zoe_status zoe_decoder_set_option(zoe_decoder* decoder, const char* name, const char* value);
/* Copies the next bytes of the stream, which may be cut anywhere. */
ZOE_API zoe_status zoe_decoder_send_packet(zoe_decoder* decoder, const uint8_t* data, size_t size);
/* The same for one frame's whole packet, with a time in any unit. That may be its frame's own or the one that a
 * container gives the packet: the decoder puts the times in display order. */
ZOE_API zoe_status zoe_decoder_send_timed_packet(zoe_decoder* decoder, const uint8_t* data, size_t size,
                                                 int64_t timestamp);
ZOE_API zoe_status zoe_decoder_flush(zoe_decoder* decoder);
/* For a seek, at any time: drops all that was sent, keeps the options, and takes the next bytes to start with a key
 * frame's packet. Frames come from that one on, or from the display index `first_frame` if it is later. `key` may be
 * null, as for packets from a container; otherwise the frame is checked against it, and a mismatch is a fault. */
ZOE_API zoe_status zoe_decoder_restart(zoe_decoder* decoder, const zoe_key_frame* key, int64_t first_frame);
/* Gives frames in display order. The planes are valid until the next call of this function. */
ZOE_API zoe_status zoe_decoder_receive_frame(zoe_decoder* decoder, zoe_frame* frame);
/* Of the frame last received. ZOE_NO_TIMESTAMP if its packet had none or was lost. */
ZOE_API int64_t zoe_decoder_timestamp(const zoe_decoder* decoder);
/* Damage is no error: decoding goes on. Each call gives a line on one more fault found so far, a missing end
 * included, or null. It is valid until the next call of this function. */
ZOE_API const char* zoe_decoder_next_fault(zoe_decoder* decoder);
ZOE_API const char* zoe_decoder_error(const zoe_decoder* decoder);

/* Reads the header with which a .zoe file, a key frame's packet and a container's extra data start. ZOE_NEED_INPUT if
 * there are too few bytes; ZOE_ERROR_STREAM if they are no header that this library can read. */
ZOE_API zoe_status zoe_read_format(const uint8_t* data, size_t size, zoe_format* format);

/* A parser cuts a .zoe file into its packets, and decodes nothing. Null if memory runs out. */
ZOE_API zoe_parser* zoe_parser_create(void);
ZOE_API void zoe_parser_destroy(zoe_parser* parser);
/* Copies the next bytes of the stream, which may be cut anywhere. */
ZOE_API zoe_status zoe_parser_send(zoe_parser* parser, const uint8_t* data, size_t size);
ZOE_API zoe_status zoe_parser_flush(zoe_parser* parser);
/* As zoe_decoder_restart. */
ZOE_API zoe_status zoe_parser_restart(zoe_parser* parser, const zoe_key_frame* key);
/* Gives every byte once. End markers and damaged bytes come in packets without a frame, of type 0. The data is valid
 * until the next call of this function. */
ZOE_API zoe_status zoe_parser_receive_packet(zoe_parser* parser, zoe_packet* packet);
/* The last key frame received, for a player's own index; ZOE_NEED_INPUT if there was none. */
ZOE_API zoe_status zoe_parser_key_frame(zoe_parser* parser, zoe_key_frame* key);
ZOE_API const char* zoe_parser_error(const zoe_parser* parser);

/* Reads the index of a .zoe file: start, then send what is wanted until ZOE_END. That is about 4 KB, once for each
 * joined stream. Null if memory runs out. */
ZOE_API zoe_index* zoe_index_create(void);
ZOE_API void zoe_index_destroy(zoe_index* index);
ZOE_API zoe_status zoe_index_start(zoe_index* index, int64_t file_size);
/* Says which bytes of the file to send next, or ZOE_END. */
ZOE_API zoe_status zoe_index_wanted(zoe_index* index, int64_t* position, size_t* size);
ZOE_API zoe_status zoe_index_send(zoe_index* index, const uint8_t* data, size_t size);
/* After ZOE_END: how many frames the file has. 0 if it has no index, since it is from release 1.0.0, unfinished or
 * damaged; a parser can then find its key frames. */
ZOE_API int64_t zoe_index_frames(const zoe_index* index);
/* Where to start in order to decode a frame. The index may leave key frames out, so a nearer one may follow. */
ZOE_API zoe_status zoe_index_find(zoe_index* index, int64_t display_index, zoe_key_frame* key);
ZOE_API const char* zoe_index_error(const zoe_index* index);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
