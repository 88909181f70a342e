#include "api/guard.h"
#include "api/key_frame.h"
#include "common/stream/file_index.h"

struct zoe_index {
  zoe::api::ErrorState error;
  std::optional<zoe::FileIndex> file;

  zoe::FileIndex& started() {
    zoe::api::require(file.has_value(), "the index is not started; call zoe_index_start first");
    return *file;
  }
};

using zoe::api::guarded;
using zoe::api::require;

zoe_index* zoe_index_create() { return zoe::api::create<zoe_index>(); }
void zoe_index_destroy(zoe_index* index) { delete index; }
const char* zoe_index_error(const zoe_index* index) { return zoe::api::last_error(index); }

zoe_status zoe_index_start(zoe_index* index, int64_t file_size) {
  return guarded(index, [&] {
    require(file_size >= 0, "the file's size is negative");
    index->file.emplace(file_size);
    return ZOE_OK;
  });
}

zoe_status zoe_index_wanted(zoe_index* index, int64_t* position, size_t* size) {
  return guarded(index, [&] {
    require(position != nullptr && size != nullptr, "the position or the size is null");
    const std::optional<zoe::ByteRange> range = index->started().wanted();
    if (!range) return ZOE_END;
    *position = range->position;
    *size = range->size;
    return ZOE_OK;
  });
}

zoe_status zoe_index_send(zoe_index* index, const uint8_t* data, size_t size) {
  return guarded(index, [&] {
    const std::optional<zoe::ByteRange> range = index->started().wanted();
    require(data != nullptr && range && size == range->size, "these are not the bytes that zoe_index_wanted asked for");
    index->started().send({data, size});
    return ZOE_OK;
  });
}

int64_t zoe_index_frames(const zoe_index* index) { return index != nullptr && index->file ? index->file->frames() : 0; }

zoe_status zoe_index_find(zoe_index* index, int64_t display_index, zoe_key_frame* key) {
  return guarded(index, [&] {
    require(key != nullptr, "the key frame is null");
    require(index->started().is_whole(), "the file has no index, or it is not read yet; zoe_index_frames gives 0");
    *key = zoe::api::to_c(index->started().key_for(display_index));
    return ZOE_OK;
  });
}
