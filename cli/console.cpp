#include "cli/console.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>

#include "media/output_file.h"

namespace zoe::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";
bool bar_is_shown = false;

/// Replaces the bar. A message that cannot be written is no reason to stop.
void write_message(std::string_view text, bool is_bar) {
  const std::string message = fmt::format("{}{}", bar_is_shown ? kEraseLine : "", text);
  std::fputs(message.c_str(), stderr);
  bar_is_shown = is_bar;
}

void say_labelled(std::string_view label, std::string_view line) {
  std::string text(line);
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' '; }, ' ');  // File names may have any.
  say(fmt::format("zoe: {}{}", label, text));
}

}  // namespace

void print(std::string_view text) {
  if (bar_is_shown) write_message("", false);
  OutputFile output("-");
  output.write(text);
  output.commit();
}

void say(std::string_view line) { write_message(fmt::format("{}\n", line), false); }
void say_note(std::string_view line) { say_labelled("", line); }
void say_warning(std::string_view line) { say_labelled("warning: ", line); }
void say_error(std::string_view line) { say_labelled("error: ", line); }

void say_notes(VideoReader& reader) {
  for (const std::string& note : reader.take_notes()) say_note(note);
}

ExitStatus report_faults(const std::vector<std::string>& faults) {
  for (const std::string& fault : faults) say_warning(fault);
  return faults.empty() ? ExitStatus::kDone : ExitStatus::kDamagedInput;
}

ExitStatus report_input(VideoReader& reader) {
  say_notes(reader);
  return report_faults(reader.faults());
}

Progress::~Progress() {
  if (bar_is_shown) write_message("", false);
}

void Progress::update(int64_t frames, std::optional<double> fraction) {
  show(fmt::format("frame {}, {:.1f} fps", frames, static_cast<double>(frames) / seconds()), fraction);
}

void Progress::show(std::string_view status, std::optional<double> fraction) {
  constexpr double kRedrawSeconds = 0.1;
  constexpr int kBarWidth = 30;
  static const bool on_terminal = isatty(STDERR_FILENO) != 0;
  const double elapsed = seconds();
  if (!on_terminal || elapsed < next_drawing_) return;
  next_drawing_ = elapsed + kRedrawSeconds;

  std::string line = stage_.empty() ? std::string(status) : fmt::format("{}: {}", stage_, status);
  if (fraction && *fraction > 0) {
    const double done = std::min(*fraction, 1.0);
    line = fmt::format("[{:<{}}] {:3.0f}% {}, {}", std::string(static_cast<int>(done * kBarWidth), '#'), kBarWidth,
                       done * 100, line, time_left(done));
  }
  write_message(line, true);
}

std::string Progress::time_left(double fraction) const {
  const auto left = static_cast<int64_t>(seconds() * (1 - fraction) / fraction);
  if (left < 3600) return fmt::format("{}:{:02} left", left / 60, left % 60);
  return fmt::format("{}:{:02}:{:02} left", left / 3600, left / 60 % 60, left % 60);
}

void Progress::update_out_of(int64_t frames, std::optional<int64_t> total) {
  const bool known = total && *total > 0;
  update(frames, known ? std::optional(static_cast<double>(frames) / static_cast<double>(*total)) : std::nullopt);
}

}  // namespace zoe::cli
