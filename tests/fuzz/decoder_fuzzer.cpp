#include <cstdlib>

#include "common/error.h"
#include "tests/support/codec.h"
#include "tests/support/units.h"

namespace zoe::test {
namespace {

/// A few bytes can ask for many lost frames to be concealed.
constexpr size_t kMostFrames = 40;

std::vector<std::string> pictures_of(const Bytes& stream, const DecoderSettings& settings) {
  std::vector<std::string> pictures;
  Decoder decoder(settings);
  decoder.send(stream);
  decoder.finish();
  try {
    while (pictures.size() < kMostFrames) {
      const std::optional<DecodedFrame> frame = decoder.receive();
      if (!frame) break;
      pictures.push_back(raw_bytes(*frame->picture));
    }
  } catch (const StreamError& error) {
    pictures.emplace_back(error.what());
  }
  return pictures;
}

/// The checksums are mostly made good, so that the parser is reached. Vector and scalar kernels must then agree.
void fuzz_decoder(std::span<const uint8_t> input) {
  // The end marker's checksum is free to choose the settings.
  const int choice = input.empty() ? 0 : input.back();
  DecoderSettings settings{.threads = 1,
                           .first_frame = choice % 8 == 1 ? 3 : 0,
                           .inspect = choice % 8 == 2,
                           .strict = choice % 8 == 3,
                           .limits = {.pixels = 1 << 14}};
  const Bytes stream = choice % 8 == 4 ? Bytes(input.begin(), input.end()) : resealed(input);
  const std::vector<std::string> pictures = pictures_of(stream, settings);
  const auto levels = usable_cpu_levels();
  settings.cpu = levels[choice * levels.size() / 256];
  if (pictures != pictures_of(stream, settings)) std::abort();
}

}  // namespace
}  // namespace zoe::test

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  zoe::test::fuzz_decoder({data, size});
  return 0;
}
