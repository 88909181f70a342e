#include "media/raw_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "common/error.h"
#include "media/format_names.h"
#include "media/raw_layout.h"
#include "media/text.h"

namespace zoe {
namespace {

bool is_digit(char letter) { return std::isdigit(static_cast<unsigned char>(letter)) != 0; }

/// The words of a file's name, its extension included. A point between digits stays within its word.
std::vector<std::string> words_of(std::string_view path) {
  std::string name = lower_case(path.substr(path.rfind('/') + 1));
  for (size_t at = 1; at + 1 < name.size(); ++at) {
    if (name[at] == '.' && !(is_digit(name[at - 1]) && is_digit(name[at + 1]))) name[at] = '_';
  }
  const std::vector<std::string_view> words = split_at(name, "_- ()[]@");
  return {words.begin(), words.end()};
}

/// Such as "176x144, 352x288 would fit".
std::string fitting_sizes(int64_t bytes, const RawLayout& layout) {
  std::string list;
  for (const auto& [name, size] : common_sizes()) {
    if (bytes % layout.frame_bytes(size) != 0) continue;
    list += fmt::format("{}{}x{}", list.empty() ? "" : ", ", size.width, size.height);
  }
  return list.empty() ? "no common size would fit" : list + " would fit";
}

/// The first of these that there is, and a remark on where it is from.
template <class T>
std::pair<T, std::string_view> choose(const std::optional<T>& given, const std::optional<T>& named, const T& usual) {
  if (given) return {*given, ""};
  if (named) return {*named, " (from its name)"};
  return {usual, " (assumed)"};
}

class RawReader : public VideoReader {
 public:
  RawReader(InputFile file, const InputOptions& options, const RawLayout& layout, const VideoFormat& format)
      : VideoReader(file.name(), options), file_(std::move(file)), unpacker_(layout) {
    check_geometry(format.geometry);
    frame_bytes_ = layout.frame_bytes({format.geometry.width, format.geometry.height});
    const int64_t bytes = file_.size().value_or(0) - file_.position();
    if (!options.frames && bytes % frame_bytes_ != 0) {
      throw Error(
          fmt::format("{} is not a whole number of {} frames ({}); correct --size or --pix-fmt, or give --frames",
                      name(), geometry_text(format.geometry), fitting_sizes(bytes, layout)));
    }
    if (!file_.holds(frame_bytes_)) {
      throw Error(fmt::format("{} is shorter than one frame of {}; correct --size or --pix-fmt", name(),
                              geometry_text(format.geometry)));
    }
    describe(format, file_.size() ? std::optional(bytes / frame_bytes_) : std::nullopt);
    if (layout.bits > 10) add_note(fmt::format("converting {} from {} to 10 bits", name(), layout.bits));
  }

  using VideoReader::add_note;

 private:
  bool is_whole(int64_t bytes) {
    if (bytes > 0 && bytes < frame_bytes_) {
      add_fault(fmt::format("{} ends in the middle of frame {}, which is left out", name(), next_frame()));
    }
    return bytes == frame_bytes_;
  }

  bool read_frame(Picture& picture) override { return is_whole(unpacker_.read(file_, picture, next_frame())); }
  bool skip_frame() override { return is_whole(file_.skip(frame_bytes_)); }

  InputFile file_;
  FrameUnpacker unpacker_;
  int64_t frame_bytes_ = 0;
};

}  // namespace

InputOptions options_from_name(std::string_view path) {
  InputOptions found;
  std::optional<Size> named_size;
  bool deep = false;
  bool follows_size = false;
  for (const std::string& word : words_of(path)) {
    const size_t letter_p = word.find('p');
    const std::optional<Size> size = parse_size(word);
    const bool is_title = !found.size && !named_size && (word == "gray" || word == "grey" || word == "mono");
    if (size) {
      (is_digit(word.back()) ? found.size : named_size) = size;
    } else if (word.ends_with("fps") || word.ends_with("hz")) {
      found.frame_rate = parse_frame_rate(word.substr(0, word.find_first_of("fh")));
    } else if (word == "10bit" || word == "10bits" || word == "10b") {
      deep = true;
    } else if (parse_pixel_format(word) && !is_title) {
      found.pixel_format = word;
    } else if (word.starts_with('4') && parse_pixel_format("yuv" + word)) {  // 422, 420p10
      found.pixel_format = "yuv" + word;
    } else if (letter_p != std::string::npos && parse_size(word.substr(0, letter_p + 1))) {  // 1080p50
      named_size = parse_size(word.substr(0, letter_p + 1));
      found.frame_rate = parse_frame_rate(word.substr(letter_p + 1));
    } else if (follows_size && (word == "24" || word == "25" || word == "30" || word == "50" || word == "60")) {
      found.frame_rate = parse_frame_rate(word);
    }
    follows_size = size.has_value();
  }
  if (!found.size) found.size = named_size;
  const RawLayout layout = parse_pixel_format(found.pixel_format).value_or(RawLayout{});
  if (deep && layout.bits == 8) found.pixel_format = pixel_format_name({.chroma = layout.chroma, .bit_depth = 10});
  return found;
}

std::unique_ptr<VideoReader> open_raw(InputFile file, const InputOptions& options) {
  const InputOptions named = options_from_name(file.path());
  const VideoFormat usual = options.like.value_or(VideoFormat{});
  const auto if_any = [](const std::string& text) { return text.empty() ? std::nullopt : std::optional(text); };
  const auto [size, size_origin] = choose(options.size, named.size, {usual.geometry.width, usual.geometry.height});
  const auto [rate, rate_origin] = choose(options.frame_rate, named.frame_rate, usual.frame_rate);
  const auto [pixel_format, format_origin] =
      choose(if_any(options.pixel_format), if_any(named.pixel_format), pixel_format_name(usual.geometry));

  const std::optional<RawLayout> layout = parse_pixel_format(pixel_format);
  if (!layout) throw UsageError(fmt::format("unknown pixel format '{}'; use {}", pixel_format, kPixelFormatNames));
  if (size == Size{}) {
    const std::optional<int64_t> bytes = file.size();
    throw UsageError(fmt::format("{} is in no known format; if it is raw video, give --size WxH{}", file.name(),
                                 bytes ? " (" + fitting_sizes(*bytes, *layout) + ")" : ""));
  }
  const std::string note =
      fmt::format("reading {} as raw video: {}x{}{}, {}{}, {} fps{}", file.name(), size.width, size.height, size_origin,
                  pixel_format, format_origin, frame_rate_text(rate), rate_origin);
  auto reader =
      std::make_unique<RawReader>(std::move(file), options, *layout, VideoFormat{layout->geometry(size), rate});
  if (!size_origin.empty() || !format_origin.empty() || !rate_origin.empty()) reader->add_note(note);
  return reader;
}

}  // namespace zoe
