#include "media/source.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "common/error.h"
#include "common/stream/framing.h"
#include "media/ffmpeg/readers.h"
#include "media/raw_reader.h"
#include "media/text.h"
#include "media/y4m_header.h"
#include "media/y4m_reader.h"

namespace zoe {
namespace {

using namespace std::string_view_literals;
using ffmpeg::Demuxer;

bool starts_with(InputFile& file, std::string_view signature) { return file.peek(signature.size()) == signature; }

bool is_bare_stream(InputFile& file) { return std::ranges::equal(file.peek(kMagic.size()), kMagic); }

bool is_image_pattern(const std::string& path) {
  return path.find('%') != std::string::npos && access(path.c_str(), F_OK) != 0;
}

void refuse_unreadable(InputFile& file) {
  // Of gzip, xz, Zstandard, zip, 7-Zip and bzip2.
  constexpr std::array kArchives{"\x1F\x8B\x08\x00"sv, "\x1F\x8B\x08\x08"sv, "\xFD\x37zXZ"sv, "\x28\xB5\x2F\xFD"sv,
                                 "PK\x03\x04"sv,       "7z\xBC\xAF"sv,       "BZh91AY&SY"sv};
  if (file.peek(1).empty()) throw Error(fmt::format("{} is empty; name a video", file.name()));
  if (std::ranges::any_of(kArchives, [&](std::string_view signature) { return starts_with(file, signature); })) {
    throw Error(fmt::format("{} is a compressed archive; unpack it first, or through a pipe", file.name()));
  }
}

/// The size in a name such as "holiday_1080p.mp4" does not make a file raw, however damaged it is.
bool has_formats_extension(const std::string& path) {
  constexpr std::string_view kExtensions =
      ".264 .265 .avi .cdg .gif .h263 .h264 .hevc .jpeg .jpg .m3u8 .m4v .mkv .mov .mp4 .mpg .nut .png .tga .ts .webm "
      ".y4m "
      ".zoe";
  return std::ranges::count(split_at(kExtensions, " "), extension_of(path)) > 0;
}

}  // namespace

Source open_source(const std::string& path, const InputOptions& options) {
  if (is_image_pattern(path)) return ffmpeg::open_track(std::make_unique<Demuxer>(path), options);
  InputFile file(path);
  refuse_unreadable(file);
  if (is_bare_stream(file)) return open_bare_stream(std::move(file));
  if (starts_with(file, kY4mMagic)) return open_y4m(std::move(file), options);
  const AVInputFormat* format = ffmpeg::recognise_format(file);
  if (format == nullptr && (options.size || !has_formats_extension(path))) return open_raw(std::move(file), options);
  return ffmpeg::open_track(std::make_unique<Demuxer>(std::move(file), format), options);
}

std::unique_ptr<VideoReader> open_video(const std::string& path, const InputOptions& options) {
  Source source = open_source(path, options);
  if (auto* video = std::get_if<std::unique_ptr<VideoReader>>(&source)) return std::move(*video);
  throw Error(fmt::format("'{}' is a Zoetrope stream; run 'zoe decode' on it first", path));
}

std::unique_ptr<StreamInput> open_stream(const std::string& path) {
  InputFile file(path);
  refuse_unreadable(file);
  if (starts_with(file, kY4mMagic)) {
    throw Error(fmt::format("{} is not a Zoetrope stream but Y4M; 'zoe encode' makes one from it", file.name()));
  }
  if (const AVInputFormat* format = is_bare_stream(file) ? nullptr : ffmpeg::recognise_format(file)) {
    return ffmpeg::open_muxed_stream(std::make_unique<Demuxer>(std::move(file), format));
  }
  return open_bare_stream(std::move(file));  // Even without its start, the decoder may find a way in.
}

}  // namespace zoe
