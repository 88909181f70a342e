#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "lab/compare/process.h"

/// The programs that zoe play can show a video with.
namespace zoe::cli {

/// GStreamer opens the file through our plugin. The others are fed decoded video.
enum class Player : uint8_t { kGstreamer, kMpv, kFfplay };

/// Nothing for "auto". Throws UsageError for an unknown name.
std::optional<Player> parse_player(const std::string& name);

/// The `wanted` one, or else the first that can play all of this input. Throws Error, which says what to install.
Player choose_player(const std::string& path, std::optional<Player> wanted);

/// Turns this process into GStreamer's player.
[[noreturn]] void become_gstreamer(const std::string& path, double start_seconds);

/// The descriptor at which a player that is fed finds a socket to us.
inline constexpr int kRemoteDescriptor = 3;

/// Starts mpv or ffplay on Matroska from standard input.
CommandLine fed_player_command(Player player, const std::string& title);

}  // namespace zoe::cli
