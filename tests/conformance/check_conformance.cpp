// Decodes each NAME.zoe of a folder through libzoe alone, and compares its pictures with the hashes in NAME.xxh64:
// check_conformance CPU_LEVEL FOLDER

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <zoe/zoe.hpp>

namespace {

using Hashes = std::vector<uint64_t>;

constexpr size_t kPieceBytes = 300;

uint64_t hash_planes(const zoe_frame& frame) {
  const zoe_format& format = frame.format;
  std::string raw;
  for (int plane = 0; plane < (format.chroma == ZOE_CHROMA_GREY ? 1 : 3); ++plane) {
    const int width = plane == 0 || format.chroma == ZOE_CHROMA_444 ? format.width : (format.width + 1) / 2;
    const int height = plane == 0 || format.chroma != ZOE_CHROMA_420 ? format.height : (format.height + 1) / 2;
    for (int y = 0; y < height; ++y) {
      raw.append(static_cast<const char*>(frame.picture.planes[plane]) + y * frame.picture.strides[plane],
                 format.bit_depth > 8 ? 2 * width : width);
    }
  }
  return XXH64(raw.data(), raw.size(), 0);
}

Hashes listed_hashes(std::filesystem::path path) {
  std::ifstream file(path.replace_extension(".xxh64"));
  return {std::istream_iterator<uint64_t>(file >> std::hex), {}};
}

/// Empty if the stream has a fault.
Hashes decoded_hashes(const std::filesystem::path& path, const libzoe::Options& options) {
  std::ifstream file(path, std::ios::binary);
  const std::string stream(std::istreambuf_iterator<char>(file), {});
  libzoe::Decoder decoder(options);
  Hashes hashes;
  const auto drain = [&] {
    while (const std::optional<zoe_frame> frame = decoder.receive()) hashes.push_back(hash_planes(*frame));
  };
  for (size_t start = 0; start < stream.size(); start += kPieceBytes) {
    decoder.send(stream.data() + start, std::min(kPieceBytes, stream.size() - start));
    drain();
  }
  decoder.flush();
  drain();
  return decoder.take_faults().empty() ? hashes : Hashes{};
}

bool conforms(const std::filesystem::path& path, const std::string& cpu) {
  const Hashes listed = listed_hashes(path);
  const ptrdiff_t middle = std::ssize(listed) / 2;
  return !listed.empty() && decoded_hashes(path, {{"cpu", cpu}, {"threads", "1"}, {"strict", "true"}}) == listed &&
         decoded_hashes(path, {{"cpu", cpu}, {"threads", "3"}, {"seek", std::to_string(middle)}}) ==
             Hashes(listed.begin() + middle, listed.end());
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: check_conformance CPU_LEVEL FOLDER");
  int streams = 0;
  int passed = 0;
  for (const std::filesystem::path& path : std::filesystem::directory_iterator(argv[2])) {
    if (path.extension() != ".zoe") continue;
    ++streams;
    if (conforms(path, argv[1])) {
      ++passed;
    } else {
      std::cout << path.filename() << " differs\n";
    }
  }
  std::cout << passed << " of " << streams << " streams conform\n";
  return streams > 0 && passed == streams ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
