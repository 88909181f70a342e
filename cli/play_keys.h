#pragma once

#include <termios.h>

#include <optional>
#include <string>

namespace zoe::cli {

/// What the viewer has asked for.
struct KeyPresses {
  int jump_seconds = 0;
  bool quits = false;
};

/// A player cannot seek in a pipe, so the keys for that come to us: from standard input, and from mpv's window. While
/// this lives, a terminal gives each key as it is pressed.
class PlayKeys {
 public:
  /// `mpv_socket` speaks mpv's JSON protocol.
  PlayKeys(bool reads_standard_input, std::optional<int> mpv_socket);
  PlayKeys(const PlayKeys&) = delete;
  PlayKeys& operator=(const PlayKeys&) = delete;
  ~PlayKeys();

  /// Those since the last call. It does not wait.
  KeyPresses take();

  /// Shows a short text in mpv's window.
  void show(const std::string& text) const;

 private:
  void read_typed(KeyPresses& presses);
  void read_window(KeyPresses& presses);

  bool reads_standard_input_;
  std::optional<termios> terminal_before_;
  std::optional<int> mpv_socket_;
  std::string typed_;       ///< The last few bytes.
  std::string mpv_events_;  ///< The start of a line.
};

}  // namespace zoe::cli
