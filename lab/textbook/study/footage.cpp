#include "lab/textbook/study/footage.h"

#include <fmt/format.h>

#include <filesystem>

#include "common/error.h"

namespace zoe::textbook {
namespace {

constexpr size_t kMostStudySamples = size_t{1} << 27;  ///< Everything is held in memory, several times over.

}  // namespace

std::string Footage::description() const {
  const ClipShape& shape = luma.shape();
  return fmt::format(
      "{} frame{} of {}x{}, luma only, {} bits a sample{}", shape.frames, shape.frames == 1 ? "" : "s", shape.width,
      shape.height, shape.bits,
      shape.bits == format.geometry.bit_depth ? "" : fmt::format(" (rounded from {})", format.geometry.bit_depth));
}

std::string clip_name(const std::string& path) {
  return path == "-" ? "standard input" : std::filesystem::path(path).filename().string();
}

Footage read_footage(VideoReader& reader, const std::string& path, std::optional<int64_t> frames,
                     size_t sample_budget) {
  const Geometry& geometry = reader.format().geometry;
  const size_t area = static_cast<size_t>(geometry.width) * geometry.height;
  const int64_t wanted = frames.value_or(std::max<size_t>(2, sample_budget / area));
  Footage footage{clip_name(path), reader.format(), LumaClip({geometry.width, geometry.height, 0, geometry.bit_depth})};
  Picture picture(geometry);
  while (footage.luma.shape().frames < wanted && reader.read(picture)) {
    if (footage.luma.shape().samples() + area > kMostStudySamples) {
      throw UsageError(fmt::format("the lab holds at most {} frames of this size; use fewer --frames or a smaller clip",
                                   kMostStudySamples / area));
    }
    append_luma(picture, footage.luma);
  }
  return footage;
}

LumaClip rounded_to_8_bits(const LumaClip& clip) {
  const ClipShape& shape = clip.shape();
  const int step = 1 << (shape.bits - 8);
  LumaClip result({shape.width, shape.height, shape.frames});
  in_scan_order(shape, [&](Position at) { result.set(at, (clip[at] + step / 2) / step); });
  return result;
}

void append_luma(const Picture& picture, LumaClip& clip) {
  const int frame = clip.shape().frames;
  clip.add_frame();
  with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) {
    in_scan_order({clip.shape().width, clip.shape().height, 1}, [&](Position at) {
      clip.set({at.x, at.y, frame}, picture.plane<Pixel>(0)(at.x, at.y));
    });
  });
}

void copy_luma(const LumaClip& clip, int frame, Picture& picture) {
  with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) {
    for (int y = 0; y < clip.shape().height; ++y) {
      std::ranges::copy(clip.line(frame * clip.shape().height + y), picture.plane<Pixel>(0).row(y));
    }
  });
}

}  // namespace zoe::textbook
