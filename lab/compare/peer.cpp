#include "lab/compare/peer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "common/error.h"
#include "lab/compare/svt_av1.h"
#include "media/text.h"

namespace zoe {

/// What one run asks of a peer.
struct PeerRequest {
  std::string_view preset;
  int quality;
  KeyFrames key_frames;
  int threads;  ///< 0 leaves it to the encoder.
};

struct Peer::Recipe {
  std::string_view name;
  std::string_view library;
  std::string_view presets;
  std::string_view default_preset;
  double (*quality)(int qp);
  int best_quality;
  int worst_quality;
  std::string (*options)(const PeerRequest& request);
};

namespace {

std::string x264_options(const PeerRequest& request) {
  const KeyFrames& keys = request.key_frames;
  return fmt::format("-g {} -preset {} -tune psnr -crf {} {} -x264-params open-gop={:d} {} -f h264", keys.interval,
                     request.preset, request.quality, keys.at_scene_cuts ? "" : "-sc_threshold 0", !keys.closed,
                     "-bsf:v filter_units=remove_types=6");
}

/// FFmpeg takes -threads for the number of frames in flight, of which x265 allows few and chooses better itself.
std::string x265_options(const PeerRequest& request) {
  const KeyFrames& keys = request.key_frames;
  const std::string threads =
      fmt::format("pools={}:frame-threads=0", request.threads == 0 ? "*" : std::to_string(request.threads));
  return fmt::format(
      "-g {} -preset {} -tune psnr -crf {} -x265-params info=0:log-level=error:{}:open-gop={:d}{} -f hevc",
      keys.interval, request.preset, request.quality, threads, !keys.closed, keys.at_scene_cuts ? "" : ":scenecut=0");
}

std::string svt_av1_options(const PeerRequest& request) {
  return fmt::format("-g {} -preset {} -crf {} -svtav1-params tune=1:lp={} -f obu", request.key_frames.interval,
                     request.preset, request.quality, svt_av1_parallelism(request.threads));
}

std::string aom_options(const PeerRequest& request) {
  const KeyFrames& keys = request.key_frames;
  std::string options = fmt::format("-g {} -cpu-used {} -tune psnr -crf {} -b:v 0 -row-mt 1", keys.interval,
                                    request.preset, request.quality);
  // It looks for cuts unless the shortest interval is the longest.
  if (!keys.at_scene_cuts) options += fmt::format(" -keyint_min {}", keys.interval);
  // Here there is nothing to look ahead for, and libaom 3.12 crashes if it tries.
  if (keys.interval <= 2) options += " -lag-in-frames 0";
  return options + " -f obu";
}

std::string mpeg2_options(const PeerRequest& request) {
  constexpr int kNever = 1'000'000'000;
  const KeyFrames& keys = request.key_frames;
  // -g alone would round the interval to whole runs of B frames.
  const std::string key_frames =
      keys.at_scene_cuts
          ? fmt::format("-g {}", keys.interval)
          : fmt::format("-g {0} -sc_threshold {0} -force_key_frames expr:not(mod(n,{1}))", kNever, keys.interval);
  // Told of a full range, FFmpeg 7.1 would squeeze the samples into the limited one, and that would count as error.
  return fmt::format(
      "{} -vf setparams=range=limited -strict -2 -bf 2 -mbd rd -trellis 1 -cmp satd -subcmp satd -qmin 1 -q:v {} -f "
      "mpeg2video",
      key_frames, request.quality);
}

constexpr std::string_view kX26xPresets =
    "ultrafast superfast veryfast faster fast medium slow slower veryslow placebo";

constexpr std::array<Peer::Recipe, 5> kRecipes = {{
    {"x264", "libx264", kX26xPresets, "medium", [](int qp) { return qp - 2.0; }, 1, 51, x264_options},
    {"x265", "libx265", kX26xPresets, "medium", [](int qp) { return qp - 2.0; }, 1, 51, x265_options},
    {"svtav1", "libsvtav1", "0 1 2 3 4 5 6 7 8 9 10 11 12 13", "8", [](int qp) { return 27 + 2.2 * (qp - 22); }, 1, 63,
     svt_av1_options},
    {"aom", "libaom-av1", "0 1 2 3 4 5 6 7 8", "6", [](int qp) { return 22 + 2.2 * (qp - 22); }, 1, 63, aom_options},
    {"mpeg2", "mpeg2video", "", "", [](int qp) { return 3 * std::exp2((qp - 22) / 5.5); }, 1, 31, mpeg2_options},
}};

std::vector<std::string> ask(const CommandLine& command) {
  try {
    return output_lines(command);
  } catch (const Error& error) {
    throw Error(fmt::format("{}; --peer needs FFmpeg's programs, so install the package ffmpeg", error.what()));
  }
}

/// Whether one of FFmpeg's tables, in which each line has flags and then a name, has this name.
bool lists(const std::vector<std::string>& table, std::string_view name) {
  return std::ranges::any_of(table, [&](const std::string& line) {
    const std::vector<std::string_view> words = split_at(line, " ");
    return words.size() > 1 && words[1] == name;
  });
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
  const std::string options = recipe_->options({preset_, quality_at(qp), key_frames, threads});
  CommandLine words = {"-c:v", std::string(library()), "-threads", std::to_string(threads)};
  for (const std::string_view word : split_at(options, " ")) words.emplace_back(word);
  return words;
}

void check_installed(std::span<const Peer> peers) {
  if (peers.empty()) return;
  const std::vector<std::string> encoders = ask({"ffmpeg", "-hide_banner", "-encoders"});
  ask({"ffprobe", "-version"});
  std::string missing;
  for (const Peer& peer : peers) {
    // FFmpeg 4 has libaom, but cannot write a bare AV1 stream.
    const bool is_av1 = peer.library().ends_with("av1");
    if (lists(encoders, peer.library()) && (!is_av1 || lists(ask({"ffmpeg", "-hide_banner", "-muxers"}), "obu")))
      continue;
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
