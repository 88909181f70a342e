#include "cli/outputs.h"

#include <fmt/format.h>
#include <unistd.h>

#include "cli/console.h"
#include "common/error.h"
#include "media/containers.h"
#include "media/interrupt.h"
#include "media/text.h"

namespace zoe::cli {

void check_video_output(const std::string& path) {
  if (path == "-" && isatty(STDOUT_FILENO) != 0) {
    throw UsageError("standard output is a terminal; redirect it, or name a file");
  }
  container_for(path);
}

Option no_audio_option(bool& copy_audio) {
  return {"--no-audio", "", "Do not copy the input's audio into a container.",
          [&copy_audio](const std::string&) { copy_audio = false; }};
}

Carryover carry_over(const Timeline* timeline, const InputOptions& range, bool copy_audio, const std::string& path) {
  if (copy_audio && timeline != nullptr && timeline->has_audio) {
    if (!names_container(path)) {
      say_note("the audio is left out; an output named .mkv, .mov or .nut would keep it");
    } else if (timeline->audio_path.empty()) {
      say_warning("the audio is left out, because the input is a pipe; give it as a file to keep the audio");
    }
  }
  return {timeline, range.seek, range.frames.has_value(), copy_audio};
}

void mention_lost_metadata(const std::string& path, const VideoFormat& format) {
  if ((format.mastering_display || format.content_light) && extension_of(path) != ".mkv") {
    say_note(fmt::format("'{}' has no place for the HDR light levels; an output named .mkv would keep them", path));
  }
}

ExitStatus report_interrupt(int64_t frames) {
  if (!interrupted()) return ExitStatus::kDone;
  say_warning(fmt::format("interrupted; any output is valid and has the first {} frames", frames));
  return ExitStatus::kDamagedInput;
}

}  // namespace zoe::cli
