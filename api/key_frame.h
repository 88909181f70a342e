#pragma once

#include <zoe/zoe.h>

#include "api/guard.h"
#include "decoder/settings.h"

namespace zoe::api {

inline zoe_key_frame to_c(const KeyPlace& key) { return {key.display_index, key.position, key.stream_start}; }

/// Throws UsageError for a key frame that no file can have.
inline StreamEntry entry_at(const zoe_key_frame* key) {
  if (key == nullptr) return {};
  constexpr int64_t kFarthest = int64_t{1} << 62;  // Counting on from it cannot overflow.
  require(key->position >= 0 && key->position < kFarthest && key->stream_start >= 0 &&
              key->stream_start <= key->display_index && key->display_index < kFarthest,
          "the key frame's numbers are out of range; take it from a zoe_index or a zoe_parser");
  return {KeyPlace{key->display_index, key->position, key->stream_start}};
}

}  // namespace zoe::api
