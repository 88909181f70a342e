#include "lab/clip.h"

#include <utility>

#include "lab/stream_decoder.h"
#include "media/source.h"

namespace zoe {
namespace {

class DecodingReader : public VideoReader {
 public:
  DecodingReader(std::unique_ptr<StreamInput> input, const InputOptions& options)
      : VideoReader(input->name(), options),
        first_frame_(options.seek),
        decoder_(std::move(input), {.first_frame = options.seek, .limits = {.pixels = options.max_pixels}}) {
    describe(decoder_.format(), std::nullopt, &decoder_.timeline());
  }

 private:
  std::optional<DecodedFrame> decode() {
    std::optional<DecodedFrame> frame = decoder_.next();
    for (std::string& fault : decoder_.take_faults()) add_fault(std::move(fault));
    return frame;
  }

  bool read_frame(Picture& picture) override {
    const std::optional<DecodedFrame> frame = decode();
    if (frame && frame->has_grain && !std::exchange(has_noted_grain_, true))
      add_note("the stream's pictures are taken with their film grain; zoe decode --no-grain gives them without");
    if (frame) picture.copy_from(*frame->picture);
    return frame.has_value();
  }

  /// The decoder has passed over the frames before the first that is wanted.
  bool skip_frame() override { return next_frame() < first_frame_ || decode().has_value(); }

  int64_t first_frame_;
  bool has_noted_grain_ = false;
  StreamDecoder decoder_;
};

}  // namespace

std::unique_ptr<VideoReader> open_clip(const std::string& path, const InputOptions& options) {
  Source source = open_source(path, options);
  if (auto* video = std::get_if<std::unique_ptr<VideoReader>>(&source)) return std::move(*video);
  return std::make_unique<DecodingReader>(std::get<std::unique_ptr<StreamInput>>(std::move(source)), options);
}

}  // namespace zoe
