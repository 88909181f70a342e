// Writes the valid files from which a fuzzer starts: write_seeds decoder|y4m|unpack|chunks FOLDER

#include <fmt/format.h>

#include <map>

#include "lab/chunks/records.h"
#include "tests/fuzz/byte_source.h"
#include "tests/support/chunk_records.h"
#include "tests/support/codec.h"
#include "tests/support/files.h"

namespace zoe::test {
namespace {

using Seeds = std::vector<std::string>;

Seeds stream_seeds() {
  const std::vector<std::pair<Geometry, const char*>> cases{
      {{72, 24}, "preset=slow"},
      {{24, 70}, "preset=veryfast keyint=3 hash"},
      {{33, 17, ChromaFormat::k422, 10}, "preset=slow gop=IPPP"},
      {{40, 24, ChromaFormat::k444}, "entropy=huffman subpel=full"},
      {{40, 24, ChromaFormat::kGrey, 10}, "preset=fast"},
      {{32, 32}, "profile=classic"},
      {{40, 40}, "preset=fast grain=12"},
      {{56, 40}, "preset=medium compatible=1.0"},
      {{72, 72}, "preset=fast resilient slice-bytes=64"},
      {{72, 72}, "preset=fast resilient low-delay keyint=3"},
      {{12, 9}, "lossless"}};
  Seeds seeds;
  for (const auto& [geometry, words] : cases) {
    for (const Clip& clip : {clip_of(busy_scene(geometry), 5), screen_clip(geometry, 2)}) {
      const Bytes stream = encode(clip, std::string("qp=36 ") + words).stream;
      seeds.emplace_back(stream.begin(), stream.end());
    }
  }
  seeds.push_back(seeds[0] + seeds[1]);
  return seeds;
}

Seeds y4m_seeds() {
  Seeds seeds;
  for (const auto& [tags, geometry] :
       std::map<std::string, Geometry>{{"", {4, 2}},
                                       {" F30000:1001 It A4:3 C420mpeg2 XYSCSS=420MPEG2 XCOLORRANGE=FULL", {5, 3}},
                                       {" F25:1 Ip C422p10", {3, 2, ChromaFormat::k422, 10}},
                                       {" C444p12", {2, 2, ChromaFormat::k444, 10}},
                                       {" Im Cmono", {7, 1, ChromaFormat::kGrey}}}) {
    std::string& file = seeds.emplace_back(fmt::format("YUV4MPEG2 W{} H{}{}\n", geometry.width, geometry.height, tags));
    for (const auto& picture : clip_of(busy_scene(geometry), 3)) file += "FRAME\n" + raw_bytes(*picture);
  }
  seeds.push_back(seeds[0] + seeds[0]);
  return seeds;
}

Seeds packed_seeds() {
  const std::string text =
      raw_bytes(*screen_clip({16, 6}, 1)[0]) + "a rose is a rose is a rose" + std::string(30, '\0');
  const Bytes plain(text.begin(), text.end());
  Seeds seeds;
  for (const textbook::Coder* coder : textbook::all_coders()) {
    std::string& file = seeds.emplace_back();
    textbook::pack(*coder, source_of(plain),
                   [&](std::span<const uint8_t> bytes) { file.append(bytes.begin(), bytes.end()); });
  }
  return seeds;
}

Seeds chunk_seeds() {
  Seeds seeds{to_record(example_film()), to_record(example_job()), to_record(example_result()),
              to_record(example_job().options)};
  for (std::string& seed : seeds) seed.resize(seed.size() - kRecordChecksumBytes);
  return seeds;
}

}  // namespace
}  // namespace zoe::test

int main(int argc, char** argv) {
  using namespace zoe::test;
  const std::map<std::string, Seeds (*)()> makers{
      {"decoder", stream_seeds}, {"y4m", y4m_seeds}, {"unpack", packed_seeds}, {"chunks", chunk_seeds}};
  if (argc != 3 || !makers.contains(argv[1])) {
    fmt::print(stderr, "usage: write_seeds decoder|y4m|unpack|chunks FOLDER\n");
    return 2;
  }
  int count = 0;
  for (const std::string& seed : makers.at(argv[1])()) write_file(fmt::format("{}/seed{}", argv[2], count++), seed);
  return 0;
}
