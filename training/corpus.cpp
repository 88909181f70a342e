#include "training/corpus.h"

#include "encoder/encoder.h"
#include "media/video_reader.h"

namespace zoe::training {

std::vector<uint8_t> encode(const Run& run, EncoderSettings settings) {
  settings.qp = run.qp;
  settings.preset = run.preset;
  settings.threads = 1;
  const auto reader = open_video(run.clip);
  Encoder encoder(reader->format(), settings);
  std::vector<uint8_t> stream;
  const auto append = [&](const std::vector<uint8_t>& bytes) {
    stream.insert(stream.end(), bytes.begin(), bytes.end());
  };
  for (bool more = true; more;) {
    std::shared_ptr<Picture> picture = encoder.blank_picture();
    more = reader->read(*picture);
    if (more) {
      encoder.send(std::move(picture));
    } else {
      encoder.finish();
    }
    while (const auto frame = encoder.receive()) append(frame->packet);
  }
  append(encoder.end_marker());
  return stream;
}

std::string generated_header(const std::string& includes, const std::string& declarations) {
  return "#pragma once\n\n// Written by zoe_train; see docs/training.md.\n\n" + includes +
         "\nnamespace zoe {\n\n// clang-format off\n" + declarations + "// clang-format on\n\n}  // namespace zoe\n";
}

}  // namespace zoe::training
