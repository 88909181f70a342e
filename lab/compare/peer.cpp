#include "lab/compare/peer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "common/error.h"
#include "media/text.h"

namespace zoe {

struct Peer::Recipe {
  std::string_view name;
  std::string_view library;
  std::string_view presets;
  std::string_view default_preset;
  double (*quality)(int qp);
  int best_quality;
  int worst_quality;
  std::string_view options;  ///< {no_cuts} stands for the next field, where key frames keep to their interval.
  std::string_view no_cuts;
};

namespace {

constexpr std::string_view kX26xPresets =
    "ultrafast superfast veryfast faster fast medium slow slower veryslow placebo";

constexpr std::array<Peer::Recipe, 5> kRecipes = {{
    {"x264", "libx264", kX26xPresets, "medium", [](int qp) { return qp - 2.0; }, 1, 51,
     "-preset {preset} -tune psnr -crf {quality} {no_cuts} -bsf:v filter_units=remove_types=6 -f h264",
     "-sc_threshold 0"},
    {"x265", "libx265", kX26xPresets, "medium", [](int qp) { return qp - 2.0; }, 1, 51,
     "-preset {preset} -tune psnr -crf {quality} -x265-params info=0:log-level=error:pools={pools}{no_cuts} -f hevc",
     ":scenecut=0"},
    {"svtav1", "libsvtav1", "0 1 2 3 4 5 6 7 8 9 10 11 12 13", "8", [](int qp) { return 27 + 2.2 * (qp - 22); }, 1, 63,
     "-preset {preset} -crf {quality} -svtav1-params lp={threads} -f obu", ""},
    {"aom", "libaom-av1", "0 1 2 3 4 5 6 7 8", "6", [](int qp) { return 22 + 2.2 * (qp - 22); }, 1, 63,
     "-cpu-used {preset} -crf {quality} -b:v 0 -row-mt 1 -f obu", ""},
    {"mpeg2", "mpeg2video", "", "", [](int qp) { return 3 * std::exp2((qp - 22) / 5.5); }, 1, 31,
     "-strict -2 -bf 2 -mbd rd -trellis 1 -cmp satd -subcmp satd -qmin 1 -q:v {quality} {no_cuts} -f mpeg2video",
     "-sc_threshold 1000000000"},
}};

std::vector<std::string> ask(const CommandLine& command) {
  try {
    return output_lines(command);
  } catch (const Error& error) {
    throw Error(fmt::format("{}; --peer needs FFmpeg's programs, so install the package ffmpeg", error.what()));
  }
}

}  // namespace

Peer::Peer(std::string_view text) {
  const size_t colon = text.find(':');
  const std::string name = lower_case(text.substr(0, colon));
  const auto* const found = std::ranges::find(kRecipes, name, &Recipe::name);
  if (found == kRecipes.end()) {
    std::string names;
    for (const Recipe& recipe : kRecipes) names += fmt::format(" {}", recipe.name);
    throw UsageError(fmt::format("there is no peer '{}'; use one of{}", text, names));
  }
  recipe_ = found;
  preset_ = recipe_->default_preset;
  if (colon == std::string_view::npos) return;
  preset_ = lower_case(text.substr(colon + 1));
  if (std::ranges::count(split_at(recipe_->presets, " "), preset_) == 0) {
    const std::string remedy =
        recipe_->presets.empty() ? "leave it out" : fmt::format("use one of {}", recipe_->presets);
    throw UsageError(fmt::format("{} has no preset '{}'; {}", name, preset_, remedy));
  }
}

std::string Peer::name() const { return fmt::format("{}{}{}", recipe_->name, preset_.empty() ? "" : ":", preset_); }

std::string_view Peer::library() const { return recipe_->library; }

int Peer::quality_at(int qp) const {
  return std::clamp(static_cast<int>(std::lround(recipe_->quality(qp))), recipe_->best_quality, recipe_->worst_quality);
}

CommandLine Peer::arguments(int qp, KeyFrames key_frames, int threads) const {
  const std::string options =
      fmt::format(fmt::runtime(recipe_->options), fmt::arg("preset", preset_), fmt::arg("quality", quality_at(qp)),
                  fmt::arg("threads", threads), fmt::arg("pools", threads == 0 ? "*" : std::to_string(threads)),
                  fmt::arg("no_cuts", key_frames.at_scene_cuts ? "" : recipe_->no_cuts));
  CommandLine words = {
      "-c:v", std::string(library()), "-threads", std::to_string(threads), "-g", std::to_string(key_frames.interval)};
  for (const std::string_view word : split_at(options, " ")) words.emplace_back(word);
  return words;
}

void check_installed(std::span<const Peer> peers) {
  if (peers.empty()) return;
  const std::vector<std::string> encoders = ask({"ffmpeg", "-hide_banner", "-encoders"});
  ask({"ffprobe", "-version"});
  std::string missing;
  for (const Peer& peer : peers) {
    const auto names_it = [&](const std::string& line) {
      const std::vector<std::string_view> words = split_at(line, " ");
      return words.size() > 1 && words[1] == peer.library();
    };
    if (std::ranges::any_of(encoders, names_it)) continue;
    missing += fmt::format("{}{} ({})", missing.empty() ? "" : ", ", peer.name(), peer.library());
  }
  if (!missing.empty()) {
    throw Error(fmt::format("this ffmpeg cannot run {}; install a fuller build or change --peer", missing));
  }
}

std::string ffmpeg_version() {
  const std::vector<std::string> lines = ask({"ffmpeg", "-version"});
  return lines.empty() ? "" : lines[0].substr(0, lines[0].find(" Copyright"));
}

}  // namespace zoe
