#include "lab/compare/content_hash.h"

#include <fmt/format.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <vector>

#include "media/input_file.h"

namespace zoe {
namespace {

std::string digits_of(XXH128_hash_t hash) { return fmt::format("{:016x}{:016x}", hash.high64, hash.low64); }

}  // namespace

std::string hash_of_text(std::string_view text) { return digits_of(XXH3_128bits(text.data(), text.size())); }

std::string hash_of_file(const std::string& path) {
  InputFile file(path);
  XXH3_state_t state{};
  XXH3_128bits_reset(&state);
  std::vector<uint8_t> chunk(size_t{1} << 20);
  while (const size_t count = file.read(chunk)) XXH3_128bits_update(&state, chunk.data(), count);
  return digits_of(XXH3_128bits_digest(&state));
}

}  // namespace zoe
