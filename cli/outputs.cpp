#include "cli/outputs.h"

#include <fmt/format.h>
#include <unistd.h>

#include "cli/console.h"
#include "common/error.h"
#include "media/containers.h"
#include "media/interrupt.h"
#include "media/text.h"

namespace zoe::cli {
namespace {

bool is_container(const std::string& path, std::string_view pipe_format) {
  return pipe_format.empty() ? names_container(path) : pipe_format == "nut" || pipe_format == "mkv";
}

/// Of what a container cannot hold, its writer tells.
void mention_lost_tracks(const Timeline& source, bool copy_audio, bool has_tracks) {
  const bool wants_audio = copy_audio && source.has_audio;
  if (!has_tracks) {
    if (wants_audio) say_note("the audio is left out; an output named .mkv, .mov or .nut would keep it");
    if (source.extras.empty()) return;
    say_note(fmt::format("left out: the {}, which an output named .mkv would keep", listed(source.extras)));
  } else if (source.is_retimed) {
    if (wants_audio) say_note("--fps changes the video's speed, so the audio is left out");
    for (const std::string& extra : source.extras) {
      if (extra != "subtitles" && extra != "chapters") continue;
      say_note(fmt::format("--fps changes the video's speed, so the {} are left out", extra));
    }
  } else if (wants_audio && source.is_piped) {
    say_warning("the audio is left out, because the input is a pipe; give it as a file to keep the audio");
  }
}

}  // namespace

void check_video_output(const std::string& path, std::string_view pipe_format) {
  if (path == "-" && isatty(STDOUT_FILENO) != 0) {
    throw UsageError("standard output is a terminal; redirect it, or name a file");
  }
  if (pipe_format.empty()) container_for(path);
}

Option no_audio_option(bool& copy_audio) {
  return {"--no-audio", "", "Do not copy the input's audio into a container.",
          [&copy_audio](const std::string&) { copy_audio = false; }};
}

Carryover carry_over(const Timeline* timeline, const InputOptions& range, bool copy_audio, const std::string& path,
                     std::string_view pipe_format) {
  if (timeline != nullptr) mention_lost_tracks(*timeline, copy_audio, is_container(path, pipe_format));
  return {timeline, range.seek, range.frames, copy_audio, [](const std::string& line) { say_note(line); }};
}

void mention_lost_metadata(const std::string& path, const VideoFormat& format, std::string_view pipe_format) {
  const std::string extension = pipe_format.empty() ? extension_of(path) : fmt::format(".{}", pipe_format);
  if (extension == ".mkv") return;
  std::vector<std::string> lost;
  if (format.range == ColourRange::kFull && is_container(path, pipe_format))
    lost.emplace_back("the mark of full range");
  if (format.colour != ColourDescription{} && extension == ".nut") lost.emplace_back("the colour description");
  if (format.mastering_display || format.content_light) lost.emplace_back("the HDR light levels");
  if (lost.empty()) return;
  if (!pipe_format.empty()) {
    say_note(
        fmt::format("--format {} has no place for {}; --format mkv would lose nothing", pipe_format, listed(lost)));
    return;
  }
  say_note(fmt::format("'{}' has no place for {}; an output named .mkv would lose nothing", path, listed(lost)));
}

ExitStatus report_interrupt(int64_t frames) {
  if (!interrupted()) return ExitStatus::kDone;
  say_warning(fmt::format("interrupted; any output is valid and has the first {} frames", frames));
  return ExitStatus::kDamagedInput;
}

}  // namespace zoe::cli
