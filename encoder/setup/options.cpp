#include <algorithm>
#include <array>

#include "common/error.h"
#include "common/option_values.h"
#include "common/stream/frame_header.h"
#include "encoder/setup/settings.h"

namespace zoe {
namespace {

constexpr int kMaxCount = 1'000'000'000;

constexpr std::array<std::string_view, 6> kPresetNames{"ultrafast", "veryfast", "fast", "medium", "slow", "veryslow"};
constexpr std::array<std::string_view, 5> kSearchNames{"full", "three-step", "diamond", "hexagon", "hierarchical"};
constexpr std::array<std::string_view, 3> kSubpelNames{"full", "half", "quarter"};
constexpr std::array<std::string_view, 3> kTuneNames{"psnr", "ssim", "visual"};
constexpr std::array<std::string_view, 2> kProfileNames{"modern", "classic"};
constexpr std::array<std::string_view, 2> kEntropyNames{"arithmetic", "huffman"};

std::string number_or_auto(std::optional<int> number) { return number ? std::to_string(*number) : "auto"; }

template <class Choice>
Choice parse_choice(std::string_view name, std::string_view value, std::span<const std::string_view> names) {
  return static_cast<Choice>(parse_name(name, value, names));
}

template <class Choice>
std::string choice_name(Choice choice, std::span<const std::string_view> names) {
  return std::string(names[static_cast<size_t>(choice)]);
}

template <class Choice>
std::optional<Choice> parse_choice_or_auto(std::string_view name, std::string_view value,
                                           std::span<const std::string_view> names) {
  return upper_case(value) == "AUTO" ? std::nullopt : std::optional(parse_choice<Choice>(name, value, names));
}

template <class Choice>
std::string choice_or_auto(std::optional<Choice> choice, std::span<const std::string_view> names) {
  return choice ? choice_name(*choice, names) : "auto";
}

std::optional<int> parse_rate(std::string_view name, std::string_view value) {
  return upper_case(value) == "NONE" ? std::nullopt : std::optional(parse_number(name, value, 1, kMaxCount));
}

std::optional<int> parse_slice_bytes(std::string_view value) {
  constexpr int kFewestBytes = 64;
  return upper_case(value) == "NONE" ? std::nullopt
                                     : std::optional(parse_number("slice-bytes", value, kFewestBytes, kMaxCount));
}

std::string number_or_none(std::optional<int> number) { return number ? std::to_string(*number) : "none"; }

/// Two switches set the pyramid; turning one off undoes only what it did.
void set_pyramid(EncoderSettings& settings, bool wanted, bool is_on) {
  if (is_on) {
    settings.b_pyramid = wanted;
  } else if (settings.b_pyramid == wanted) {
    settings.b_pyramid.reset();
  }
}

void set_grain(EncoderSettings& settings, std::string_view value) {
  constexpr int kStrongest = 50;
  const std::string name = upper_case(value);
  const bool is_off = name == "OFF" || name == "0";
  const bool is_number = !name.empty() && name.find_first_not_of("0123456789") == std::string::npos;
  if (!is_off && !is_number && name != "AUTO")
    refuse_value("grain", value, "give auto, off, or a strength from 1 to 50");
  settings.grain_strength = is_off ? std::nullopt : parse_number_or_auto("grain", value, 1, kStrongest);
  settings.grain = !is_off;
}

std::string grain_name(const EncoderSettings& settings) {
  return settings.grain ? number_or_auto(settings.grain_strength) : "off";
}

std::string parse_gop(std::string_view value) {
  std::string pattern = upper_case(value);
  if (pattern == "AUTO") return {};
  if (!pattern.starts_with('I') || pattern.find_first_not_of("IPB") != std::string::npos) {
    refuse_value("gop", value, "give auto, or a pattern of I, P and B that starts with I, such as IBBPBBP");
  }
  if (pattern.find(std::string(kMaxReorder, 'B')) != std::string::npos) {
    refuse_value("gop", value, "use fewer than " + std::to_string(kMaxReorder) + " B frames in a row");
  }
  return pattern;
}

ToolSet parse_tools(std::string_view name, std::string_view value) {
  std::vector<std::string_view> names;
  for (const ToolInfo& info : all_tools()) names.push_back(info.name);
  ToolSet tools;
  for (size_t start = 0; value != "none" && start < value.size();) {
    const size_t end = std::min(value.find(',', start), value.size());
    tools.add(all_tools()[parse_name(name, value.substr(start, end - start), names)].tool);
    start = end + 1;
  }
  return tools;
}

std::string tool_names(ToolSet tools) {
  std::string list;
  for (const ToolInfo& info : all_tools()) {
    if (tools.has(info.tool)) append_item(list, ",", info.name);
  }
  return list.empty() ? "none" : list;
}

using Settings = EncoderSettings;
using Text = std::string_view;

/// New options go last: this is also the order of columns in the results of a comparison.
constexpr auto kOptions = std::to_array<EncoderOption>({
    {"qp", "0..51",
     "Base quantiser: the step doubles every 6. Blocks that no frame leans on get 6 more, and the others less",
     [](Settings& s, Text value) { s.qp = parse_number("qp", value, 0, kMaxUserQp); },
     [](const Settings& s) { return std::to_string(s.qp); }},
    {"preset", "ultrafast|veryfast|fast|medium|slow|veryslow", "Slower presets give smaller files",
     [](Settings& s, Text value) { s.preset = parse_choice<Preset>("preset", value, kPresetNames); },
     [](const Settings& s) { return choice_name(s.preset, kPresetNames); }},
    {"bitrate", "KBPS", "Aim at this mean rate in kbit/s, in place of --qp",
     [](Settings& s, Text value) { s.bitrate = parse_rate("bitrate", value); },
     [](const Settings& s) { return number_or_none(s.bitrate); }},
    {"two-pass", "", "Analyse the whole video first, to meet --bitrate closely",
     [](Settings& s, Text value) { s.two_pass = parse_switch("two-pass", value); },
     [](const Settings& s) { return switch_name(s.two_pass); }},
    {"maxrate", "KBPS", "The rate at which a decoder's buffer fills; the stream never empties it",
     [](Settings& s, Text value) { s.maxrate = parse_rate("maxrate", value); },
     [](const Settings& s) { return number_or_none(s.maxrate); }},
    {"bufsize", "KBIT", "The size of that buffer; without this, one second at --maxrate",
     [](Settings& s, Text value) { s.bufsize = parse_rate("bufsize", value); },
     [](const Settings& s) { return number_or_none(s.bufsize); }},
    {"lossless", "", "Reproduce every sample exactly",
     [](Settings& s, Text value) { s.lossless = parse_switch("lossless", value); },
     [](const Settings& s) { return switch_name(s.lossless); }},
    {"low-delay", "", "No B frames and no lookahead: each frame in gives its packet out",
     [](Settings& s, Text value) { s.low_delay = parse_switch("low-delay", value); },
     [](const Settings& s) { return switch_name(s.low_delay); }},
    {"tune", "psnr|ssim|visual", "The measure of quality to aim at; visual is for a viewer",
     [](Settings& s, Text value) { s.tune = parse_choice<Tune>("tune", value, kTuneNames); },
     [](const Settings& s) { return choice_name(s.tune, kTuneNames); }},
    {"gop", "auto|PATTERN",
     "Frame types in display order, repeated, such as IBBPBBPBB; overrides --keyint and --bframes",
     [](Settings& s, Text value) { s.gop_pattern = parse_gop(value); },
     [](const Settings& s) { return s.gop_pattern.empty() ? std::string("auto") : s.gop_pattern; }},
    {"keyint", "N",
     "The most frames from one key frame to the next (auto: 256), or those of a gradual refresh (auto: 64)",
     [](Settings& s, Text value) { s.keyint = parse_number_or_auto("keyint", value, 1, kMaxCount); },
     [](const Settings& s) { return number_or_auto(s.keyint); }},
    {"bframes", "N", "The most B frames in a row (auto: in a pyramid 31, or 15 at veryfast and 7 at ultrafast; else 2)",
     [](Settings& s, Text value) { s.bframes = parse_number_or_auto("bframes", value, 0, kMaxReorder - 1); },
     [](const Settings& s) { return number_or_auto(s.bframes); }},
    {"no-b-pyramid", "", "No frame is predicted from a B frame",
     [](Settings& s, Text value) { set_pyramid(s, false, parse_switch("no-b-pyramid", value)); },
     [](const Settings& s) { return switch_name(s.b_pyramid == false); }},
    {"b-pyramid", "", "B frames are predicted from B frames, also in the classic profile",
     [](Settings& s, Text value) { set_pyramid(s, true, parse_switch("b-pyramid", value)); },
     [](const Settings& s) { return switch_name(s.b_pyramid == true); }},
    {"closed-gop", "", "No frame is predicted across a key frame: the frame before each is a P frame",
     [](Settings& s, Text value) { s.closed_gop = parse_switch("closed-gop", value); },
     [](const Settings& s) { return switch_name(s.closed_gop); }},
    {"me", "full|three-step|diamond|hexagon|hierarchical", "The block-matching motion search",
     [](Settings& s, Text value) { s.search = parse_choice<SearchMethod>("me", value, kSearchNames); },
     [](const Settings& s) { return choice_name(s.search, kSearchNames); }},
    {"range", "N",
     "No vector has a component over N pixels (auto: by picture size, reference distance and --me); at 0, the tools "
     "that refine vectors are off",
     [](Settings& s, Text value) { s.range = parse_number_or_auto("range", value, 0, kWidestRange); },
     [](const Settings& s) { return number_or_auto(s.range); }},
    {"subpel", "full|half|quarter",
     "The precision of vectors (auto: quarter, or half in the classic profile); below quarter, the tools that refine "
     "them further are off",
     [](Settings& s, Text value) { s.subpel = parse_choice_or_auto<Subpel>("subpel", value, kSubpelNames); },
     [](const Settings& s) { return choice_or_auto(s.subpel, kSubpelNames); }},
    {"temporal-strength", "0..400", "How hard the temporal filter works, in percent; 0 also stops retargeting",
     [](Settings& s, Text value) { s.temporal_strength = parse_number("temporal-strength", value, 0, 400); },
     [](const Settings& s) { return std::to_string(s.temporal_strength); }},
    {"profile", "modern|classic", "classic keeps to the means of MPEG-1; other options apply on top",
     [](Settings& s, Text value) { s.profile = parse_choice<Profile>("profile", value, kProfileNames); },
     [](const Settings& s) { return choice_name(s.profile, kProfileNames); }},
    {"entropy", "arithmetic|huffman", "The entropy coder (auto: arithmetic, or huffman in the classic profile)",
     [](Settings& s, Text value) { s.entropy = parse_choice_or_auto<Entropy>("entropy", value, kEntropyNames); },
     [](const Settings& s) { return choice_or_auto(s.entropy, kEntropyNames); }},
    {"enable", "TOOL,...", "Coding tools to add to those of the profile and the preset",
     [](Settings& s, Text value) { s.enabled = parse_tools("enable", value); },
     [](const Settings& s) { return tool_names(s.enabled); }},
    {"disable", "TOOL,...", "Coding tools to switch off",
     [](Settings& s, Text value) { s.disabled = parse_tools("disable", value); },
     [](const Settings& s) { return tool_names(s.disabled); }},
    {"hash", "", "Add a hash of each picture, 8 bytes a frame, which decoders check",
     [](Settings& s, Text value) { s.hash = parse_switch("hash", value); },
     [](const Settings& s) { return switch_name(s.hash); }},
    {"threads", "N", "Worker threads (auto or 0: one for each core); the stream is the same for any number",
     [](Settings& s, Text value) { s.threads = parse_threads(value); },
     [](const Settings& s) { return s.threads == 0 ? std::string("auto") : std::to_string(s.threads); }},
    {"cpu", "auto|scalar|sse4|avx2|avx512|neon", "The instruction set of the kernels; the stream is the same for each",
     [](Settings& s, Text value) { s.cpu = parse_cpu_level(value); },
     [](const Settings& s) { return std::string(name_of(s.cpu)); }},
    {"overlap", "", "In low delay, start each frame before the last is done: larger, but faster on many cores",
     [](Settings& s, Text value) { s.overlap = parse_switch("overlap", value); },
     [](const Settings& s) { return switch_name(s.overlap); }},
    {"me-only", "", "The search that --me names decides the vectors alone; nothing else looks for better ones",
     [](Settings& s, Text value) { s.me_only = parse_switch("me-only", value); },
     [](const Settings& s) { return switch_name(s.me_only); }},
    {"chroma-qp-offset", "-8..7",
     "Added to the quantiser for chroma (auto: -2, or 0 in the classic profile and for --tune visual)",
     [](Settings& s, Text value) { s.chroma_qp_offset = parse_number_or_auto("chroma-qp-offset", value, -8, 7); },
     [](const Settings& s) { return number_or_auto(s.chroma_qp_offset); }},
    {"resilient", "",
     "For lossy links: a lost frame spoils only those predicted from it; with --low-delay, a gradual refresh takes the "
     "place of key frames",
     [](Settings& s, Text value) { s.resilient = parse_switch("resilient", value); },
     [](const Settings& s) { return switch_name(s.resilient); }},
    {"slice-bytes", "N",
     "With --resilient, cut frames into slices that fit packets of N bytes, so that a loss takes only a part",
     [](Settings& s, Text value) { s.slice_bytes = parse_slice_bytes(value); },
     [](const Settings& s) { return number_or_none(s.slice_bytes); }},
    {"grain", "auto|off|1..50",
     "Take film grain out, and let the decoder make its like: as strong as it was, or N quarters of a level", set_grain,
     grain_name},
    {"compatible", "auto|1.0|1.1", "Use only the tools that this release can decode (auto: all)",
     [](Settings& s, Text value) { s.compatible = parse_choice_or_auto<Release>("compatible", value, kReleaseNames); },
     [](const Settings& s) { return choice_or_auto(s.compatible, kReleaseNames); }},
});

}  // namespace

std::span<const EncoderOption> encoder_options() { return kOptions; }

void set_option(EncoderSettings& settings, std::string_view name, std::string_view value) {
  const auto* option =
      std::find_if(kOptions.begin(), kOptions.end(), [&](const EncoderOption& o) { return o.name == name; });
  if (option == kOptions.end())
    throw UsageError("the encoder has no option '" + std::string(name) + "'; see zoe encode --help");
  option->set(settings, value);
}

}  // namespace zoe
