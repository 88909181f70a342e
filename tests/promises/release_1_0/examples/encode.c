/* Encodes a moving gradient: encode OUT.zoe */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zoe/zoe.h>

enum { kWidth = 160, kHeight = 96, kFrames = 30 };

static zoe_status check(const zoe_encoder* encoder, zoe_status status) {
  if (status >= 0) return status;
  fprintf(stderr, "encode: %s\n", zoe_encoder_error(encoder));
  exit(EXIT_FAILURE);
}

static void write_packets(zoe_encoder* encoder, FILE* file) {
  zoe_packet packet;
  while (check(encoder, zoe_encoder_receive_packet(encoder, &packet)) == ZOE_OK) {
    fwrite(packet.data, 1, packet.size, file);
  }
}

int main(int argc, char** argv) {
  FILE* file = argc == 2 ? fopen(argv[1], "wb") : NULL;
  if (file == NULL) {
    fputs("encode: name one file that can be written\n", stderr);
    return EXIT_FAILURE;
  }

  zoe_encoder* encoder = zoe_encoder_create();
  const zoe_format format = zoe_default_format(kWidth, kHeight);
  check(encoder, zoe_encoder_set_option(encoder, "qp", "24"));
  check(encoder, zoe_encoder_start(encoder, &format));

  static uint8_t luma[kHeight][kWidth];
  static uint8_t chroma[kHeight / 2][kWidth / 2];
  memset(chroma, 128, sizeof chroma);
  const zoe_picture picture = {{luma, chroma, chroma}, {kWidth, kWidth / 2, kWidth / 2}};
  for (int frame = 0; frame < kFrames; ++frame) {
    for (int y = 0; y < kHeight; ++y) {
      for (int x = 0; x < kWidth; ++x) luma[y][x] = (uint8_t)(x + y + 2 * frame);
    }
    check(encoder, zoe_encoder_send_frame(encoder, &picture));
    write_packets(encoder, file);
  }
  check(encoder, zoe_encoder_flush(encoder));
  write_packets(encoder, file);

  zoe_encoder_destroy(encoder);
  return ferror(file) == 0 && fclose(file) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
