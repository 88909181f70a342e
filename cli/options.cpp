#include "cli/options.h"

#include <fmt/format.h>

#include "common/error.h"
#include "media/format_names.h"
#include "media/raw_layout.h"
#include "media/text.h"

namespace zoe::cli {

int64_t parse_integer(const std::string& text, int64_t min, int64_t max) {
  const std::optional<int64_t> value = to_number<int64_t>(text);
  if (value && *value >= min && *value <= max) return *value;
  const std::string bounds =
      max == INT64_MAX ? fmt::format("of {} or more", min) : fmt::format("from {} to {}", min, max);
  throw UsageError(fmt::format("'{}' is not valid; give a whole number {}", text, bounds));
}

std::vector<std::string> items_of(const std::string& list) {
  const std::vector<std::string_view> items = split_at(list, ", ");
  if (items.empty()) throw UsageError("the list is empty; give values with commas between them");
  return {items.begin(), items.end()};
}

Option stream_argument(std::string& path) {
  return {"IN", "", "A .zoe file, a container with Zoetrope video, or - for standard input.", store(path), true};
}

Option stats_option(std::string& path) {
  return {"--stats", "FILE",
          "Write a row for each frame: as JSON, with a summary, for FILE.json, and otherwise as CSV.", store(path)};
}

Option no_vmaf_option(bool& skips) {
  return {"--no-vmaf", "", "Leave out VMAF, which is slow, and is measured wherever libvmaf is installed.",
          store(skips)};
}

Option frames_option(std::optional<int64_t>& frames) {
  return {"--frames", "N", "Stop after N frames.", store(frames, 1, INT64_MAX)};
}

std::vector<Option> input_options(InputOptions& target) {
  const auto set_size = [&target](const std::string& text) {
    target.size = parse_size(text);
    if (!target.size || target.size->width > kMaxPictureSize || target.size->height > kMaxPictureSize) {
      throw UsageError(fmt::format("'{0}' is not a size; give WxH from 1x1 to {1}x{1}, or a name such as cif or 1080p",
                                   text, kMaxPictureSize));
    }
  };
  const auto set_frame_rate = [&target](const std::string& text) {
    target.frame_rate = parse_frame_rate(text);
    if (!target.frame_rate)
      throw UsageError(fmt::format("'{}' is not a frame rate; give 25, 29.97 or 30000/1001", text));
  };
  const auto set_pixel_format = [&target](const std::string& text) {
    if (!parse_pixel_format(text)) throw UsageError(fmt::format("'{}' is unknown; use {}", text, kPixelFormatNames));
    target.pixel_format = text;
  };
  return {{"--size", "WxH", "The size of raw input, or a name such as cif or 1080p. By default from the file's name.",
           set_size},
          {"--fps", "RATE", "The frame rate, such as 25, 29.97 or 30000/1001. By default the input's own, or 25.",
           set_frame_rate},
          {"--pix-fmt", "FORMAT",
           fmt::format("The pixel format of raw input: {}. By default from the file's name, or yuv420p.",
                       kPixelFormatNames),
           set_pixel_format},
          {"--max-pixels", "N", "Refuse pictures of more than N pixels.",
           store(target.max_pixels, 1, StreamLimits{}.pixels)},
          {"--seek", "N", "Leave out the first N frames.", store(target.seek, 0, INT64_MAX)},
          frames_option(target.frames)};
}

}  // namespace zoe::cli
