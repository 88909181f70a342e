#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

#include "common/error.h"
#include "media/y4m_reader.h"

namespace zoe::test {
namespace {

/// The path of a nameless file that holds these bytes, until the next call.
std::string as_file(std::span<const uint8_t> bytes) {
  static const int kFile = fileno(std::tmpfile());
  if (ftruncate(kFile, 0) != 0 || pwrite(kFile, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) std::abort();
  lseek(kFile, 0, SEEK_SET);  // On macOS, whoever opens the path shares this position.
  return "/dev/fd/" + std::to_string(kFile);
}

void fuzz_y4m(std::span<const uint8_t> input) try {
  const auto reader = open_y4m(InputFile(as_file(input)), {.seek = std::ssize(input) % 2});
  Picture picture(reader->format().geometry);
  int64_t bytes = 0;
  while (reader->read(picture)) bytes += picture.geometry().frame_bytes();
  if (bytes > std::ssize(input)) std::abort();
} catch (const Error& refusal) {
  // Bytes of the file must not reach the terminal as control codes.
  for (const char letter : std::string_view(refusal.what())) {
    if (static_cast<unsigned char>(letter) < ' ') std::abort();
  }
}

}  // namespace
}  // namespace zoe::test

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  zoe::test::fuzz_y4m({data, size});
  return 0;
}
