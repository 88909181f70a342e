#include "cli/play_keys.h"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <string_view>

#include "common/platform.h"

namespace zoe::cli {
namespace {

struct ArrowKey {
  std::string_view mpv_name;
  char terminal_code;  ///< It follows Escape and "[" or "O".
  int jump_seconds;
};

constexpr std::array<ArrowKey, 4> kArrowKeys{
    {{"LEFT", 'D', -10}, {"RIGHT", 'C', 10}, {"DOWN", 'B', -60}, {"UP", 'A', 60}}};

std::string waiting_bytes(int descriptor) {
  std::array<char, 4096> bytes{};
  if (!platform::wait_until_readable(descriptor, std::chrono::milliseconds(0))) return {};
  const ssize_t count = read(descriptor, bytes.data(), bytes.size());
  return {bytes.data(), count > 0 ? static_cast<size_t>(count) : 0};
}

/// A player that has gone shows in the video's pipe, so a failure here needs no report.
void tell_mpv(int socket, const std::string& words) {
  const std::string line = fmt::format("{{\"command\": [{}]}}\n", words);
  [[maybe_unused]] const ssize_t written = write(socket, line.data(), line.size());
}

}  // namespace

PlayKeys::PlayKeys(bool reads_standard_input, std::optional<int> mpv_socket)
    : reads_standard_input_(reads_standard_input), mpv_socket_(mpv_socket) {
  if (termios modes{}; reads_standard_input && tcgetattr(STDIN_FILENO, &modes) == 0) {
    // A job in the background is stopped if it touches the terminal.
    reads_standard_input_ = tcgetpgrp(STDIN_FILENO) == getpgrp();
    if (reads_standard_input_) {
      terminal_before_ = modes;
      modes.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
      modes.c_cc[VMIN] = modes.c_cc[VTIME] = 0;
      tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    }
  }
  if (!mpv_socket) return;
  for (const ArrowKey& key : kArrowKeys)
    tell_mpv(*mpv_socket, fmt::format(R"("keybind", "{0}", "script-message zoe-{0}")", key.mpv_name));
}

PlayKeys::~PlayKeys() {
  if (terminal_before_) tcsetattr(STDIN_FILENO, TCSAFLUSH, &*terminal_before_);
}

KeyPresses PlayKeys::take() {
  KeyPresses presses;
  if (reads_standard_input_) read_typed(presses);
  if (mpv_socket_) read_window(presses);
  return presses;
}

void PlayKeys::show(const std::string& text) const {
  if (mpv_socket_) tell_mpv(*mpv_socket_, fmt::format(R"("show-text", "{}")", text));
}

void PlayKeys::read_typed(KeyPresses& presses) {
  for (const char byte : waiting_bytes(STDIN_FILENO)) {
    presses.quits |= byte == 'q';
    for (const ArrowKey& key : kArrowKeys) {
      if ((typed_ == "\033[" || typed_ == "\033O") && byte == key.terminal_code)
        presses.jump_seconds += key.jump_seconds;
    }
    typed_ += byte;
    if (typed_.size() > 2) typed_.erase(0, 1);
  }
}

void PlayKeys::read_window(KeyPresses& presses) {
  mpv_events_ += waiting_bytes(mpv_socket_.value());
  for (size_t end = 0; (end = mpv_events_.find('\n')) != std::string::npos; mpv_events_.erase(0, end + 1)) {
    for (const ArrowKey& key : kArrowKeys) {
      if (mpv_events_.find(fmt::format(R"("zoe-{}")", key.mpv_name)) < end) presses.jump_seconds += key.jump_seconds;
    }
  }
}

}  // namespace zoe::cli
