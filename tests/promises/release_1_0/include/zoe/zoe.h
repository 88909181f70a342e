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

/* Start from zoe_default_format(). Only the first four fields affect coding; the rest are carried along. */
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
  int damaged; /* The picture is a stand-in for a lost frame, or fails its hash. */
} zoe_frame;

typedef struct zoe_encoder zoe_encoder;
typedef struct zoe_decoder zoe_decoder;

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
ZOE_API zoe_status zoe_encoder_flush(zoe_encoder* encoder);
/* Gives packets in coding order. The data is valid until the next call of this function. */
ZOE_API zoe_status zoe_encoder_receive_packet(zoe_encoder* encoder, zoe_packet* packet);
/* After the last packet, each call gives a line on one more rate that was not met, or null. */
ZOE_API const char* zoe_encoder_next_warning(zoe_encoder* encoder);
/* One line on the last error, valid until the next call on this instance. Never null. */
ZOE_API const char* zoe_encoder_error(const zoe_encoder* encoder);

/* Null if memory runs out. */
ZOE_API zoe_decoder* zoe_decoder_create(void);
ZOE_API void zoe_decoder_destroy(zoe_decoder* decoder);
/* Before the first packet: "seek", "strict", "max-pixels", "max-references", "max-packet-bytes", "max-header-bytes",
 * "threads" or "cpu", as in `zoe decode`. */
ZOE_API zoe_status zoe_decoder_set_option(zoe_decoder* decoder, const char* name, const char* value);
/* Copies the next bytes of the stream, which may be cut anywhere. */
ZOE_API zoe_status zoe_decoder_send_packet(zoe_decoder* decoder, const uint8_t* data, size_t size);
ZOE_API zoe_status zoe_decoder_flush(zoe_decoder* decoder);
/* Gives frames in display order. The planes are valid until the next call of this function. */
ZOE_API zoe_status zoe_decoder_receive_frame(zoe_decoder* decoder, zoe_frame* frame);
/* Damage is no error: decoding goes on. Each call gives a line on one more fault found so far, a missing end
 * included, or null. It is valid until the next call of this function. */
ZOE_API const char* zoe_decoder_next_fault(zoe_decoder* decoder);
ZOE_API const char* zoe_decoder_error(const zoe_decoder* decoder);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
