#include "common/stream/picture_hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <bit>

namespace zoe {

PictureHash hash_of(const Picture& picture) {
  static_assert(std::endian::native == std::endian::little, "raw video has the low byte of a sample first");
  const Geometry& geometry = picture.geometry();
  XXH64_state_t state;
  XXH64_reset(&state, 0);
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    const size_t row_bytes = static_cast<size_t>(geometry.plane_width(plane)) * geometry.bytes_per_sample();
    for (int y = 0; y < geometry.plane_height(plane); ++y) XXH64_update(&state, picture.bytes(plane).row(y), row_bytes);
  }
  XXH64_canonical_t bytes;
  XXH64_canonicalFromHash(&bytes, XXH64_digest(&state));
  return std::to_array(bytes.digest);
}

}  // namespace zoe
