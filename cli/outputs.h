#pragma once

#include <string>
#include <string_view>

#include "cli/command.h"
#include "media/video_reader.h"

namespace zoe::cli {

// In these, `pipe_format` is one of kPipeFormats, or empty where the name chooses the format.

/// Throws UsageError for a name that video cannot be written to, before any work is done.
void check_video_output(const std::string& path, std::string_view pipe_format = {});

/// --no-audio.
Option no_audio_option(bool& copy_audio);

/// What the output at `path` takes over from the given range of a source. Says what is lost.
Carryover carry_over(const Timeline* timeline, const InputOptions& range, bool copy_audio, const std::string& path,
                     std::string_view pipe_format = {});

/// Says so if pictures written to this path will lack a description of colour or light that the video has.
void mention_lost_metadata(const std::string& path, const VideoFormat& format, std::string_view pipe_format = {});

/// Warns that the user cut the run short, if so. Returns the status that this calls for.
ExitStatus report_interrupt(int64_t frames);

}  // namespace zoe::cli
