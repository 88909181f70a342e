#pragma once

#include <string>
#include <vector>

#include "media/ffmpeg/demuxer.h"
#include "media/ffmpeg/muxer.h"
#include "media/timeline.h"

/// What a container has that comes in no packets: tags, chapters and attached files.
namespace zoe::ffmpeg {

/// Names what the source has beside video and audio, such as "subtitles" and "title".
std::vector<std::string> list_extras(const Demuxer& source);

/// Those of the file and of its video track.
void copy_tags(const Demuxer& source, Muxer& muxer, AVStream& video, const Carryover& carryover);

/// With its language, title and flags such as "default".
void copy_labels(const AVStream& from, AVStream& to);

/// Fonts, cover pictures and the like.
void copy_attachments(const Demuxer& source, Muxer& muxer, const Carryover& carryover);

/// As far as they lie between these times on the source's clock, of which `origin` becomes 0.
void copy_chapters(const Demuxer& source, Muxer& muxer, double origin, double end);

}  // namespace zoe::ffmpeg
