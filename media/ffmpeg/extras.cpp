#include "media/ffmpeg/extras.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "media/text.h"

namespace zoe::ffmpeg {
namespace {

/// Whether a tag tells of the content, and not of how the source was coded and stored.
bool is_lasting(const std::string& key) {
  constexpr std::string_view kStale =
      "_statistics_ bps compatible_brands duration encoder major_brand minor_version number_of_ rotate variant_bitrate "
      "vendor_id";
  const std::string name = lower_case(key);
  return std::ranges::none_of(split_at(kStale, " "), [&](std::string_view stale) { return name.starts_with(stale); });
}

bool mov_holds_tag(const std::string& key) {
  constexpr std::string_view kHeld =
      "album artist author comment copyright creation_time date genre keywords location make model timecode title xmp";
  const std::string name = lower_case(key);
  return std::ranges::count(split_at(kHeld, " "), name.substr(0, name.find('-'))) > 0;  // Such as "title-eng".
}

std::vector<const AVDictionaryEntry*> lasting_tags(const AVDictionary* tags) {
  std::vector<const AVDictionaryEntry*> found;
  for (const AVDictionaryEntry* tag = nullptr;
       (tag = lib().av_dict_get(tags, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr;) {
    if (is_lasting(tag->key)) found.push_back(tag);
  }
  return found;
}

void copy_lasting_tags(const AVDictionary* from, AVDictionary*& to) {
  for (const AVDictionaryEntry* tag : lasting_tags(from)) lib().av_dict_set(&to, tag->key, tag->value, 0);
}

bool is_attachment(const AVStream* track) {
  return track->codecpar->codec_type == AVMEDIA_TYPE_ATTACHMENT || is_cover(*track);
}

void attach(const AVStream& from, Muxer& muxer) {
  const AVCodecParameters& codec = *from.codecpar;
  const std::span<const uint8_t> content = is_cover(from) ? std::span(from.attached_pic.data, from.attached_pic.size)
                                                          : std::span(codec.extradata, codec.extradata_size);
  const Owned<AVCodecParameters> file = own(lib().avcodec_parameters_alloc());
  file->codec_type = AVMEDIA_TYPE_ATTACHMENT;
  file->codec_id = codec.codec_id;
  set_extradata(*file, content);
  AVStream& to = muxer.add_track(*file, {1, 1000});
  copy_lasting_tags(from.metadata, to.metadata);

  // Matroska insists on both, and the cover of an MP4 has neither.
  const AVCodecDescriptor* kind = lib().avcodec_descriptor_get(codec.codec_id);
  const bool has_type = kind != nullptr && kind->mime_types != nullptr;
  const std::string type = has_type ? kind->mime_types[0] : "application/octet-stream";
  const std::string name = is_cover(from) ? "cover." + type.substr(type.find('/') + 1) : "attachment";
  lib().av_dict_set(&to.metadata, "mimetype", type.c_str(), AV_DICT_DONT_OVERWRITE);
  lib().av_dict_set(&to.metadata, "filename", name.c_str(), AV_DICT_DONT_OVERWRITE);
}

}  // namespace

std::vector<std::string> list_extras(const Demuxer& source) {
  const auto has_tag = [&](const char* key) { return tag_of(source.context().metadata, key).has_value(); };
  std::vector<std::string> extras;
  if (source.has_track(AVMEDIA_TYPE_SUBTITLE)) extras.emplace_back("subtitles");
  if (source.context().nb_chapters > 0) extras.emplace_back("chapters");
  if (std::ranges::any_of(source.streams(), is_attachment)) extras.emplace_back("attached files");
  if (has_tag("title")) extras.emplace_back("title");
  if (has_tag("creation_time")) extras.emplace_back("creation time");
  return extras;
}

void copy_tags(const Demuxer& source, Muxer& muxer, AVStream& video, const Carryover& carryover) {
  std::vector<std::string> lost;
  for (const AVDictionaryEntry* tag : lasting_tags(source.context().metadata)) {
    if (muxer.is_mov() && !mov_holds_tag(tag->key)) {
      lost.push_back(printable(tag->key));
    } else {
      lib().av_dict_set(&muxer.context().metadata, tag->key, tag->value, 0);
    }
  }
  if (!lost.empty()) {
    carryover.note(fmt::format("left out, since '{}' has no place for them: the tags {}; .mkv would keep them",
                               muxer.path(), listed(lost)));
  }
  copy_lasting_tags(source.video().metadata, video.metadata);
  if (carryover.first_frame > 0 || carryover.timeline->is_retimed) {
    for (AVDictionary** tags : {&muxer.context().metadata, &video.metadata}) {
      lib().av_dict_set(tags, "timecode", nullptr, 0);  // It would be wrong.
    }
  }
}

void copy_labels(const AVStream& from, AVStream& to) {
  to.disposition = from.disposition;
  copy_lasting_tags(from.metadata, to.metadata);
}

void copy_attachments(const Demuxer& source, Muxer& muxer, const Carryover& carryover) {
  std::vector<std::string> lost;
  for (const AVStream* track : source.streams()) {
    if (!is_attachment(track) || track == &source.video()) continue;
    if (muxer.is_matroska()) {
      attach(*track, muxer);
    } else {
      lost.push_back(printable(tag_of(track->metadata, "filename").value_or("a cover picture")));
    }
  }
  if (lost.empty()) return;
  carryover.note(fmt::format("left out, since '{}' has no place for attached files: {}; .mkv would keep them",
                             muxer.path(), listed(lost)));
}

void copy_chapters(const Demuxer& source, Muxer& muxer, double origin, double end) {
  constexpr int kTicks = 1000;
  AVFormatContext& output = muxer.context();
  const std::span chapters(source.context().chapters, source.context().nb_chapters);
  if (chapters.empty()) return;
  output.chapters = static_cast<AVChapter**>(allocated(lib().av_mallocz(chapters.size_bytes())));
  for (const AVChapter* from : chapters) {
    const double start = static_cast<double>(from->start) * av_q2d(from->time_base);
    const double stop = std::max(start, static_cast<double>(from->end) * av_q2d(from->time_base));
    if (start >= end || (start < origin && stop <= origin)) continue;
    auto* to = static_cast<AVChapter*>(allocated(lib().av_mallocz(sizeof(AVChapter))));
    output.chapters[output.nb_chapters++] = to;
    to->id = output.nb_chapters;
    to->time_base = {1, kTicks};
    // MOV has no way to start its first chapter late, and moves the others if it does.
    const bool starts_at_once = start < origin || (muxer.is_mov() && output.nb_chapters == 1);
    to->start = starts_at_once ? 0 : std::llround((start - origin) * kTicks);
    to->end = std::llround((std::min(stop, end) - origin) * kTicks);
    lib().av_dict_copy(&to->metadata, from->metadata, 0);
  }
}

}  // namespace zoe::ffmpeg
