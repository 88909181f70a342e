#include "cli/players.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "common/error.h"
#include "common/platform.h"
#include "media/text.h"

namespace zoe::cli {
namespace {

struct PlayerNames {
  Player player;
  std::string_view option;
  const char* program;
  std::string_view packages;  ///< Debian's.
};

/// In the order of Player, which is that of preference.
constexpr std::array<PlayerNames, 3> kPlayers{
    {{Player::kGstreamer, "gstreamer", "gst-play-1.0",
      "gstreamer1.0-zoetrope gstreamer1.0-plugins-base-apps gstreamer1.0-libav gstreamer1.0-gl"},
     {Player::kMpv, "mpv", "mpv", "mpv"},
     {Player::kFfplay, "ffplay", "ffplay", "ffmpeg"}}};

const PlayerNames& names_of(Player player) { return kPlayers.at(static_cast<size_t>(player)); }

bool is_installed(std::string_view program) {
  const char* folders = std::getenv("PATH");
  return std::ranges::any_of(split_at(folders != nullptr ? folders : "", ":"), [&](std::string_view folder) {
    return access(fmt::format("{}/{}", folder, program).c_str(), X_OK) == 0;
  });
}

/// GStreamer searches neither our build folder nor a prefix other than its own.
void offer_own_plugin() {
  constexpr const char* kVariable = "GST_PLUGIN_PATH_1_0";
  const std::filesystem::path programs = std::filesystem::path(platform::program_path()).parent_path();
  for (const std::filesystem::path& folder : {programs / "gstreamer-1.0", programs / ZOE_PLUGINS_FROM_PROGRAMS}) {
    if (access((folder / "libgstzoe.so").c_str(), R_OK) != 0) continue;
    const char* given = std::getenv(std::getenv(kVariable) != nullptr ? kVariable : "GST_PLUGIN_PATH");
    const std::string others = given != nullptr ? fmt::format("{}:", given) : "";
    setenv(kVariable, (others + folder.lexically_normal().string()).c_str(), 1);
    return;
  }
}

bool has_element(const char* name) try {
  // By default it demands GStreamer's own version of any plugin.
  output_lines({"gst-inspect-1.0", "--exists", "--atleast-version=1.0.0", name});
  return true;
} catch (const Error&) {
  return false;
}

bool gstreamer_reads_all_of(const std::string& path) try {
  const std::vector<std::string> report = output_lines({"gst-discoverer-1.0", std::filesystem::absolute(path)});
  const auto says = [&](std::string_view words) {
    return std::ranges::any_of(report, [&](const std::string& line) { return line.starts_with(words); });
  };
  return says("Properties:") && !says("Missing plugins");
} catch (const Error&) {
  return false;
}

/// Why a player will not do; empty if it will. One that `is_wanted` may go without a window or without a track.
std::string obstacle_for(Player player, const std::string& path, bool is_wanted) {
  const char* program = names_of(player).program;
  if (!is_installed(program)) return fmt::format("{} is not installed", program);
  if (player != Player::kGstreamer) return {};
  if (path == "-" || !std::filesystem::is_regular_file(path)) return "GStreamer's player needs a file and not a pipe";
  if (!has_element("zoedec")) return "GStreamer lacks Zoetrope's plugin";
  if (is_wanted) return {};
  constexpr std::array kWindows{"glimagesink", "xvimagesink", "ximagesink", "waylandsink", "osxvideosink"};
  if (std::ranges::none_of(kWindows, has_element)) return "GStreamer has no plugin that opens a window";
  return gstreamer_reads_all_of(path) ? "" : "GStreamer cannot read the container or one of its tracks";
}

}  // namespace

std::optional<Player> parse_player(const std::string& name) {
  if (name == "auto") return std::nullopt;
  const auto* const found = std::ranges::find(kPlayers, name, &PlayerNames::option);
  if (found == kPlayers.end()) throw UsageError(fmt::format("'{}' is unknown; use gstreamer, mpv or ffplay", name));
  return found->player;
}

Player choose_player(const std::string& path, std::optional<Player> wanted) {
  offer_own_plugin();
  if (wanted) {
    const std::string obstacle = obstacle_for(*wanted, path, true);
    if (obstacle.empty()) return *wanted;
    throw Error(fmt::format("{}; choose another --player, or on Debian or Ubuntu: apt install {}", obstacle,
                            names_of(*wanted).packages));
  }
  std::vector<std::string> obstacles;
  for (const PlayerNames& names : kPlayers) {
    obstacles.push_back(obstacle_for(names.player, path, false));
    if (obstacles.back().empty()) return names.player;
  }
  throw Error(fmt::format("there is no player: {}; install one, as by 'apt install mpv' or 'brew install mpv'",
                          listed(obstacles)));
}

void become_gstreamer(const std::string& path, double start_seconds) {
  const char* program = names_of(Player::kGstreamer).program;
  const std::string start = fmt::format("--start-position={:.6f}", start_seconds);
  execlp(program, program, start.c_str(), std::filesystem::absolute(path).c_str(), nullptr);
  throw Error(fmt::format("cannot start {}: {}; choose another --player", program, std::strerror(errno)));
}

CommandLine fed_player_command(Player player, const std::string& title) {
  if (player == Player::kFfplay)
    return {"ffplay", "-loglevel", "error",    "-nostats", "-autoexit", "-window_title",
            title,    "-f",        "matroska", "-i",       "-"};
  // What mpv has read ahead is played before a jump takes effect.
  return {"mpv",
          "--cache=no",
          "--demuxer-readahead-secs=0.2",
          "--input-terminal=no",
          "--msg-level=all=error",
          "--force-media-title=" + title,
          fmt::format("--input-ipc-client=fd://{}", kRemoteDescriptor),
          "-"};
}

}  // namespace zoe::cli
