#include "media/ffmpeg/libav.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "common/error.h"
#include "common/platform.h"
#include "media/text.h"

namespace zoe::ffmpeg {
namespace {

thread_local std::array<char, 200> logged_error{};

void keep_error(void* source, int level, const char* format, va_list arguments) {
  if (level > AV_LOG_ERROR || source == nullptr || logged_error[0] != '\0') return;
  const AVClass* kind = *static_cast<const AVClass**>(source);
  const std::string_view name = kind != nullptr ? kind->class_name : "";
  if (name != "AVFormatContext" && name != "URLContext") return;
  std::vsnprintf(logged_error.data(), logged_error.size(), format, arguments);
}

/// Looks where the system keeps libraries, and then where the build found this one.
void* load_library(std::string_view name, int major_version) {
  std::vector<std::string> paths = platform::library_paths(name, major_version);
  const std::string file = paths.front();
  paths.push_back(ZOE_LIBAV_DIR "/" + file);
  std::string reason;
  for (const std::string& path : paths) {
    if (void* library = dlopen(path.c_str(), RTLD_LAZY)) return library;
    if (reason.empty()) reason = dlerror();
  }
  throw Error(
      fmt::format("this file needs FFmpeg's {}, which cannot be loaded ({}); install it, or use Y4M", file, reason));
}

}  // namespace

Libav::Libav() { av_log_set_callback(keep_error); }

void* Libav::find(const char* name) {
  // These bring libavcodec and libavutil with them.
  static const std::array libraries{load_library("libavformat", LIBAVFORMAT_VERSION_MAJOR),
                                    load_library("libswscale", LIBSWSCALE_VERSION_MAJOR)};
  for (void* library : libraries) {
    if (void* function = dlsym(library, name)) return function;
  }
  throw Error(fmt::format("the installed FFmpeg lacks {}; rebuild zoe against it", name));
}

const Libav& lib() {
  static const Libav functions;
  return functions;
}

void Release::operator()(AVFormatContext* format) const {
  if (format->iformat != nullptr) {
    lib().avformat_close_input(&format);
  } else {
    lib().avformat_free_context(format);
  }
}

void Release::operator()(AVIOContext* io) const {
  lib().av_freep(&io->buffer);
  lib().avio_context_free(&io);
}

std::optional<std::string> tag_of(const AVDictionary* tags, const char* key) {
  const AVDictionaryEntry* tag = lib().av_dict_get(tags, key, nullptr, 0);
  return tag != nullptr ? std::optional<std::string>(tag->value) : std::nullopt;
}

Owned<AVPacket> new_packet(size_t size) {
  Owned<AVPacket> packet = own(lib().av_packet_alloc());
  if (size > INT_MAX || lib().av_new_packet(packet.get(), static_cast<int>(size)) < 0) throw std::bad_alloc();
  return packet;
}

void set_extradata(AVCodecParameters& codec, std::span<const uint8_t> bytes) {
  codec.extradata = static_cast<uint8_t*>(allocated(lib().av_mallocz(bytes.size() + AV_INPUT_BUFFER_PADDING_SIZE)));
  codec.extradata_size = static_cast<int>(bytes.size());
  std::ranges::copy(bytes, codec.extradata);
}

Owned<AVCodecContext> open_decoder(const AVCodecParameters& track, AVRational time_base) {
  const AVCodec* decoder = lib().avcodec_find_decoder(track.codec_id);
  if (decoder == nullptr) return nullptr;
  Owned<AVCodecContext> codec = own(lib().avcodec_alloc_context3(decoder));
  if (lib().avcodec_parameters_to_context(codec.get(), &track) < 0) return nullptr;
  codec->pkt_timebase = time_base;
  codec->thread_count = track.codec_type == AVMEDIA_TYPE_VIDEO ? 0 : 1;
  codec->flags |= AV_CODEC_FLAG_BITEXACT;
  return lib().avcodec_open2(codec.get(), decoder, nullptr) >= 0 ? std::move(codec) : nullptr;
}

std::string error_text(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  lib().av_strerror(code, text.data(), text.size());
  return text.data();
}

std::string take_logged_error() {
  const std::string text = std::exchange(logged_error, {}).data();
  if (text.find("not on whitelist") != std::string::npos) return "it names something that is not a local file";
  return printable(text.substr(0, text.find_last_not_of(".!\n") + 1));
}

}  // namespace zoe::ffmpeg
