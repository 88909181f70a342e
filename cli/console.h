#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cli/command.h"
#include "media/video_reader.h"

namespace zoe::cli {

/// Writes a command's result to standard output. Throws Error if that fails.
void print(std::string_view text);

/// These write one line to standard error, in place of any progress bar.
void say(std::string_view line);
void say_note(std::string_view line);
void say_warning(std::string_view line);
void say_error(std::string_view line);

/// Says what the reader has assumed or converted since the last call.
void say_notes(VideoReader& reader);

/// Warns of each fault of an input. Returns the status that they call for.
ExitStatus report_faults(const std::vector<std::string>& faults);

/// Says the reader's last notes and warns of its faults. Returns the status that they call for.
ExitStatus report_input(VideoReader& reader);

/// Times a run and, on a terminal, shows a bar with its speed and the time left.
class Progress {
 public:
  /// `stage` goes before the status, if the work has several.
  explicit Progress(std::string_view stage = {}) : stage_(stage) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// `fraction` is the share of the work that is done, if known.
  void update(int64_t frames, std::optional<double> fraction);
  /// The same, with other words than the frames and their rate.
  void show(std::string_view status, std::optional<double> fraction);
  /// For a run of `total` frames, if known.
  void update_out_of(int64_t frames, std::optional<int64_t> total);

  /// Such as "3:07 left", once some `fraction` of the work is done.
  std::string time_left(double fraction) const;

  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::string stage_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_drawing_ = 0;
};

}  // namespace zoe::cli
