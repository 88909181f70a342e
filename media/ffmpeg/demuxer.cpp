#include "media/ffmpeg/demuxer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "common/error.h"
#include "media/interrupt.h"

namespace zoe::ffmpeg {
namespace {

/// Without the prefix, "a:b.mp4" would name a protocol.
std::string url_of(const std::string& path) { return "file:" + path; }

bool is_zoetrope(const AVStream* stream) { return stream->codecpar->codec_tag == kZoeFourcc; }
bool is_audio(const AVStream* stream) { return stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO; }

bool is_convincing(std::string_view format, int score) {
  if (format == "gsm") return false;  // A bright sky passes for it.
  // These have start codes, but never score high on the start of a file alone.
  constexpr std::array kModest{"jpeg_pipe", "m4v", "mjpeg", "mpeg", "mpegts"};
  if (std::ranges::count(kModest, format) > 0) return score >= AVPROBE_SCORE_RETRY;
  return score > AVPROBE_SCORE_EXTENSION;
}

}  // namespace

const AVInputFormat* recognise_format(InputFile& file) {
  // The short probe settles most formats, and does not hold up a live pipe.
  for (const size_t length : {1 << 12, 1 << 17}) {
    std::string head(file.peek(length));
    const int size = static_cast<int>(head.size());
    head.append(AVPROBE_PADDING_SIZE, '\0');
    AVProbeData data{"", reinterpret_cast<unsigned char*>(head.data()), size, nullptr};
    int score = 0;
    const AVInputFormat* format = lib().av_probe_input_format3(&data, 1, &score);
    if (format != nullptr && is_convincing(format->name, score)) return format;
  }
  return nullptr;
}

Demuxer::Demuxer(InputFile file, const AVInputFormat* format) : name_(file.name()), file_(std::move(file)) {
  bridge_.emplace(*file_);
  open(file_->path(), format);
}

Demuxer::Demuxer(const std::string& pattern) : name_("'" + pattern + "'") {
  open(pattern, lib().av_find_input_format("image2"));
}

void Demuxer::open(const std::string& path, const AVInputFormat* format) {
  AVFormatContext* context = allocated(lib().avformat_alloc_context());
  if (bridge_) context->pb = bridge_->io();
  context->interrupt_callback.callback = [](void*) { return interrupted() ? 1 : 0; };
  AVDictionary* options = nullptr;
  lib().av_dict_set(&options, "protocol_whitelist", "file", 0);
  lib().av_dict_set(&options, "start_number_range", "10000", 0);  // Of numbered images.
  lib().av_dict_set(&options, "pattern_type", bridge_ ? "none" : "sequence", 0);
  take_logged_error();
  int result = lib().avformat_open_input(&context, url_of(path).c_str(), const_cast<AVInputFormat*>(format), &options);
  lib().av_dict_free(&options);
  context_.reset(context);
  if (result >= 0) result = lib().avformat_find_stream_info(context, nullptr);
  if (bridge_) bridge_->rethrow_failure();

  const std::string logged = take_logged_error();
  if (result < 0) {
    throw Error(fmt::format("cannot read {}: {}; {}", name_, logged.empty() ? error_text(result) : logged,
                            bridge_ ? "check that it is a whole, local video" : "check the pattern"));
  }
  // A short file is read to its end by now. Other complaints about a header are mostly harmless.
  for (const std::string_view sign : {"premature", "partial file", "not a local file"}) {
    if (logged.find(sign) != std::string::npos) note_fault(logged);
  }
}

bool Demuxer::is_format(std::string_view name) const {
  const std::string_view names = context_->iformat->name;
  return names.substr(0, names.find(',')) == name;
}

bool Demuxer::holds_images() const {
  return is_format("image2") || std::string_view(context_->iformat->name).ends_with("_pipe");
}

std::string Demuxer::path_to_reopen() const {
  if (!file_ || !file_->size()) return "";
  return file_->path() == "-" ? "/dev/stdin" : file_->path();
}

AVStream& Demuxer::select_video() {
  const auto ours = std::ranges::find_if(streams(), is_zoetrope);
  const int index = ours != streams().end()
                        ? (*ours)->index
                        : lib().av_find_best_stream(&context(), AVMEDIA_TYPE_VIDEO, -1, -1, nullptr, 0);
  if (index < 0) throw Error(fmt::format("{} has no video track; name a video", name_));
  for (AVStream* stream : streams()) stream->discard = stream->index == index ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
  return *streams()[index];
}

AVPacket* Demuxer::read() {
  const size_t known_streams = streams().size();
  while (true) {
    lib().av_packet_unref(packet_.get());
    take_logged_error();
    const int result = lib().av_read_frame(context_.get(), packet_.get());
    if (bridge_) bridge_->rethrow_failure();
    note_fault(take_logged_error());
    if (result < 0) {
      if (result != AVERROR_EOF) note_fault(error_text(result));
      return nullptr;
    }
    for (AVStream* late : streams().subspan(known_streams)) late->discard = AVDISCARD_ALL;
    if ((packet_->flags & AV_PKT_FLAG_CORRUPT) != 0) note_fault("a packet is incomplete");
    if (packet_->size == 0) continue;  // A decoder would take it for the end.
    if (streams()[packet_->stream_index]->discard != AVDISCARD_ALL) return packet_.get();
  }
}

void Demuxer::note_fault(const std::string& cause) {
  if (fault_.empty() && !cause.empty()) fault_ = fmt::format("{} is cut short or damaged: {}", name_, cause);
}

Timeline Demuxer::timeline() const {
  Timeline timeline;
  timeline.has_audio = std::ranges::any_of(streams(), is_audio);
  timeline.is_of_container = true;
  if (timeline.has_audio) timeline.audio_path = path_to_reopen();
  return timeline;
}

}  // namespace zoe::ffmpeg
