#include "common/error.h"
#include "tests/fuzz/byte_source.h"

// A block is decoded before its checksum is read, so the coders meet every mutation.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) try {
  zoe::textbook::unpack(zoe::test::source_of({data, size}), [](std::span<const uint8_t>) {});
  return 0;
} catch (const zoe::StreamError&) {
  return 0;
}
