/* libzoe for those who study video: how each frame was coded, PSNR, SSIM and BD-rate.
 *
 * The rules of zoe.h hold here too.
 */
#ifndef ZOE_ANALYSIS_H
#define ZOE_ANALYSIS_H

/* NOLINTBEGIN(modernize-*): this is C. */
#include <zoe/zoe.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a frame's header says, and the room that the frame takes. */
typedef struct zoe_frame_info {
  int64_t display_index;
  int64_t coding_index;
  int64_t bytes;             /* With its length and checksum, without any sequence header. */
  const int64_t* references; /* Display indices. */
  int32_t reference_count;
  int32_t level; /* Depth in the B pyramid; 0 for I and P frames. */
  int32_t qp;    /* The frame's own; blocks may differ from it. */
  char type;     /* 'I', 'P' or 'B'; 0 for a lost frame, of which only display_index is known. */
} zoe_frame_info;

/* ---- The blocks of a decoded frame. This part needs the decoder alone. ---- */

enum {
  ZOE_MODE_INTRA,
  ZOE_MODE_INTER, /* With vectors of its own. */
  ZOE_MODE_MERGE, /* With motion from a list of candidates, and a residual. */
  ZOE_MODE_SKIP,  /* The same without a residual. */
  ZOE_MODE_COPY   /* From elsewhere in the same frame. */
};

/* Where bits went. An arithmetic coder spends fractions of them. */
typedef struct zoe_bits {
  double headers; /* 0 for a block. */
  double modes;
  double vectors;
  double coefficients;
} zoe_bits;

/* The block at (bx, by) is predicted from (bx + x, by + y) in the frame `reference`. This is the vector that the syntax
 * gives for the block's centre; warping and the decoder's own refinements move parts of the block from there. */
typedef struct zoe_vector {
  int64_t reference; /* A display index. */
  double x;          /* In luma pixels. */
  double y;
} zoe_vector;

/* A syntax element as text. The names follow the format, are meant for people, and may change. */
typedef struct zoe_element {
  const char* name;
  const char* value;
} zoe_element;

/* A block owns a range of each of the arrays `vectors`, `levels` and `elements` of its zoe_inspection. */
typedef struct zoe_block {
  int32_t x; /* In luma pixels. A block may reach up to 7 past the picture's edge. */
  int32_t y;
  int32_t width;
  int32_t height;
  int32_t mode; /* ZOE_MODE_... */
  int32_t qp;
  uint32_t first_vector; /* Up to two vectors, and up to two more for the far side of a wedge. */
  uint32_t vector_count;
  uint32_t first_level; /* The quantised coefficients of each coded transform in turn, in scan order. */
  uint32_t level_count;
  uint32_t first_element; /* The rest of its syntax. */
  uint32_t element_count;
  zoe_bits bits;
} zoe_block;

/* Only the library makes one, and later releases may add fields at its end. */
typedef struct zoe_inspection {
  zoe_frame_info info;
  zoe_picture picture; /* The planes that zoe_decoder_receive_frame gave. */

  /* The rest is zero and null without the option "inspect", and for a lost frame. */
  zoe_picture prediction;
  zoe_picture unfiltered;  /* Prediction plus residual, before the loop filters. */
  zoe_bits bits;           /* They add up to the frame's size. */
  const zoe_block* blocks; /* In coding order. */
  size_t block_count;
  const zoe_vector* vectors;
  size_t vector_count;
  const int16_t* levels;
  size_t level_count;
  const zoe_element* elements;
  size_t element_count;
} zoe_inspection;

/* Describes the frame that was received last. For its blocks, set the decoder's option "inspect" to "true".
 * All that the result points to, the picture included, stays valid until it is destroyed, even if the decoder is gone.
 * Null if no frame has been received, or memory runs out. */
ZOE_API const zoe_inspection* zoe_decoder_inspect_frame(const zoe_decoder* decoder);
/* Any thread may call this, also while the decoder is in use. */
ZOE_API void zoe_inspection_destroy(const zoe_inspection* inspection);

/* Such as "intra". Null for a number that is no mode. */
ZOE_API const char* zoe_mode_name(int mode);

/* ---- PSNR and SSIM, as FFmpeg's filters compute them. Planes that grey video lacks have 0. ---- */

typedef struct zoe_quality {
  int32_t planes;
  double psnr[3]; /* In dB; infinite for a perfect plane. */
  double plane_ssim[3];
  double ssim; /* Over all planes, weighted by their sizes. */
} zoe_quality;

typedef struct zoe_quality_summary {
  int64_t frames;
  int32_t planes;
  double overall_psnr[3]; /* Of the mean squared error. */
  double mean_psnr[3];    /* Of the frames that are not perfect. */
  double weighted_psnr;   /* The overall PSNRs weighted 6:1:1, a perfect plane counting as 100 dB. */
  double ssim;            /* The mean of the frames'. */
} zoe_quality_summary;

/* Measures the pictures of one video against their originals. */
typedef struct zoe_meter zoe_meter;

/* Null if memory runs out. */
ZOE_API zoe_meter* zoe_meter_create(void);
ZOE_API void zoe_meter_destroy(zoe_meter* meter);
/* Size, chroma and bit depth must be the same in each call. */
ZOE_API zoe_status zoe_meter_measure(zoe_meter* meter, const zoe_format* format, const zoe_picture* original,
                                     const zoe_picture* distorted, zoe_quality* quality);
/* Of all pictures so far; there must be one. */
ZOE_API zoe_status zoe_meter_summary(zoe_meter* meter, zoe_quality_summary* summary);
ZOE_API const char* zoe_meter_error(const zoe_meter* meter);

/* ---- The statistics of an encoded frame. ---- */

typedef struct zoe_frame_statistics {
  zoe_frame_info info;
  zoe_picture reconstruction; /* Exactly what a decoder will output. */
  zoe_quality quality;        /* Of that against the picture that was sent. */
  double mean_qp;             /* Over the frame's area. */
  /* Vectors tried by all stages that choose the frame's motion, each counting by its block's area in 16x16 blocks. The
   * searches that give no vector to the stream are left out: of the temporal filter, rehearsals, cuts and fades. */
  int64_t search_points;
  int64_t search_blocks; /* The frame's 16x16 blocks, once for each reference that "me" searched. */
} zoe_frame_statistics;

/* Of the frame that the last call of zoe_encoder_receive_packet gave; its quality is measured now. The pointers are
 * valid until the next call of that function. */
ZOE_API zoe_status zoe_encoder_frame_statistics(zoe_encoder* encoder, zoe_frame_statistics* statistics);

/* ---- Bjontegaard's deltas between two rate-distortion curves. ---- */

typedef struct zoe_rate_point {
  double rate;    /* In any unit. */
  double quality; /* In dB. */
} zoe_rate_point;

typedef struct zoe_delta {
  double value;     /* NaN if the curves cannot be compared. */
  double overlap;   /* The share of the anchor's range that the mean was taken over. */
  char problem[48]; /* Why there is no value, such as "no overlap"; otherwise empty. */
} zoe_delta;

/* How many percent more bits `test` needs for the same quality. The points may be in any order. */
ZOE_API zoe_delta zoe_bd_rate(const zoe_rate_point* anchor, size_t anchor_count, const zoe_rate_point* test,
                              size_t test_count);
/* How many dB more quality `test` has at the same rate. */
ZOE_API zoe_delta zoe_bd_quality(const zoe_rate_point* anchor, size_t anchor_count, const zoe_rate_point* test,
                                 size_t test_count);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
