#include "encoder/settings.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include "common/error.h"
#include "common/stream/frame_header.h"
#include "encoder/effort.h"

namespace zoe {
namespace {

constexpr int kMaxUserQp = 51;
constexpr int kMaxRange = 2000;
constexpr int kMaxThreads = 256;
constexpr int kMaxCount = 1'000'000'000;

constexpr std::array<std::string_view, 5> kPresetNames{"veryfast", "fast", "medium", "slow", "veryslow"};
constexpr std::array<std::string_view, 5> kSearchNames{"full", "three-step", "diamond", "hexagon", "hierarchical"};
constexpr std::array<std::string_view, 3> kSubpelNames{"full", "half", "quarter"};
constexpr std::array<std::string_view, 2> kSwitchNames{"false", "true"};

[[noreturn]] void refuse(std::string_view name, std::string_view value, const std::string& remedy) {
  throw UsageError("--" + std::string(name) + " cannot be '" + std::string(value) + "'; " + remedy);
}

std::string upper_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  return result;
}

void append_item(std::string& list, std::string_view separator, std::string_view item) {
  if (!list.empty()) list += separator;
  list += item;
}

int parse_number(std::string_view name, std::string_view value, int lowest, int highest) {
  int number = 0;
  const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
  if (error != std::errc{} || end != value.data() + value.size() || number < lowest || number > highest) {
    refuse(name, value, "give a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest));
  }
  return number;
}

std::optional<int> parse_number_or_auto(std::string_view name, std::string_view value, int lowest, int highest) {
  return upper_case(value) == "AUTO" ? std::nullopt : std::optional(parse_number(name, value, lowest, highest));
}

std::string number_or_auto(std::optional<int> number) { return number ? std::to_string(*number) : "auto"; }

template <class Choice>
Choice parse_choice(std::string_view name, std::string_view value, std::span<const std::string_view> names) {
  std::string list;
  for (size_t i = 0; i < names.size(); ++i) {
    if (upper_case(value) == upper_case(names[i])) return static_cast<Choice>(i);
    append_item(list, ", ", names[i]);
  }
  refuse(name, value, "choose from " + list);
}

template <class Choice>
std::string choice_name(Choice choice, std::span<const std::string_view> names) {
  return std::string(names[static_cast<size_t>(choice)]);
}

std::string parse_gop(std::string_view value) {
  std::string pattern = upper_case(value);
  if (pattern == "AUTO") return {};
  if (!pattern.starts_with('I') || pattern.find_first_not_of("IPB") != std::string::npos) {
    refuse("gop", value, "give auto, or a pattern of I, P and B that starts with I, such as IBBPBBP");
  }
  if (pattern.find(std::string(kMaxReorder, 'B')) != std::string::npos) {
    refuse("gop", value, "use fewer than " + std::to_string(kMaxReorder) + " B frames in a row");
  }
  return pattern;
}

ToolSet parse_tools(std::string_view value) {
  std::vector<std::string_view> names;
  for (const ToolInfo& info : all_tools()) names.push_back(info.name);
  ToolSet tools;
  for (size_t start = 0; value != "none" && start < value.size();) {
    const size_t end = std::min(value.find(',', start), value.size());
    tools.add(all_tools()[parse_choice<size_t>("disable", value.substr(start, end - start), names)].tool);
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

constexpr auto kOptions = std::to_array<EncoderOption>({
    {"qp", "0..51", "Base quantiser: the step doubles every 6, and the encoder varies it by frame and block",
     [](Settings& s, Text value) { s.qp = parse_number("qp", value, 0, kMaxUserQp); },
     [](const Settings& s) { return std::to_string(s.qp); }},
    {"preset", "veryfast|fast|medium|slow|veryslow", "Slower presets give smaller files",
     [](Settings& s, Text value) { s.preset = parse_choice<Preset>("preset", value, kPresetNames); },
     [](const Settings& s) { return choice_name(s.preset, kPresetNames); }},
    {"gop", "auto|PATTERN", "Frame types in display order, repeated, such as IBBPBBPBB; overrides --keyint and --bframes",
     [](Settings& s, Text value) { s.gop_pattern = parse_gop(value); },
     [](const Settings& s) { return s.gop_pattern.empty() ? std::string("auto") : s.gop_pattern; }},
    {"keyint", "N", "The most frames from one key frame to the next (auto: 256)",
     [](Settings& s, Text value) { s.keyint = parse_number_or_auto("keyint", value, 1, kMaxCount); },
     [](const Settings& s) { return number_or_auto(s.keyint); }},
    {"bframes", "N", "The most B frames in a row (auto: 31 in a pyramid, else 3)",
     [](Settings& s, Text value) { s.bframes = parse_number_or_auto("bframes", value, 0, kMaxReorder - 1); },
     [](const Settings& s) { return number_or_auto(s.bframes); }},
    {"no-b-pyramid", "", "No frame is predicted from a B frame",
     [](Settings& s, Text value) { s.b_pyramid = !parse_choice<bool>("no-b-pyramid", value, kSwitchNames); },
     [](const Settings& s) { return choice_name(!s.b_pyramid, kSwitchNames); }},
    {"closed-gop", "", "No frame is predicted across a key frame: the frame before each is a P frame",
     [](Settings& s, Text value) { s.closed_gop = parse_choice<bool>("closed-gop", value, kSwitchNames); },
     [](const Settings& s) { return choice_name(s.closed_gop, kSwitchNames); }},
    {"me", "full|three-step|diamond|hexagon|hierarchical", "The block-matching motion search",
     [](Settings& s, Text value) { s.search = parse_choice<SearchMethod>("me", value, kSearchNames); },
     [](const Settings& s) { return choice_name(s.search, kSearchNames); }},
    {"range", "N", "No vector has a component over N pixels (auto: by picture size and reference distance)",
     [](Settings& s, Text value) { s.range = parse_number_or_auto("range", value, 0, kMaxRange); },
     [](const Settings& s) { return number_or_auto(s.range); }},
    {"subpel", "full|half|quarter", "The precision of vectors; below quarter, the tools that refine them further are off",
     [](Settings& s, Text value) { s.subpel = parse_choice<Subpel>("subpel", value, kSubpelNames); },
     [](const Settings& s) { return choice_name(s.subpel, kSubpelNames); }},
    {"disable", "TOOL,...", "Coding tools to switch off",
     [](Settings& s, Text value) { s.disabled = parse_tools(value); },
     [](const Settings& s) { return tool_names(s.disabled); }},
    {"threads", "N", "Worker threads (auto or 0: one for each core); the stream is the same for any number",
     [](Settings& s, Text value) { s.threads = parse_number_or_auto("threads", value, 0, kMaxThreads).value_or(0); },
     [](const Settings& s) { return s.threads == 0 ? std::string("auto") : std::to_string(s.threads); }},
    {"cpu", "auto|scalar|avx2|avx512", "The instruction set of the kernels; the stream is the same for each",
     [](Settings& s, Text value) { s.cpu = parse_cpu_level(value); },
     [](const Settings& s) { return std::string(name_of(s.cpu)); }},
});

}  // namespace

std::span<const EncoderOption> encoder_options() { return kOptions; }

void set_option(EncoderSettings& settings, std::string_view name, std::string_view value) {
  const auto* option = std::find_if(kOptions.begin(), kOptions.end(), [&](const EncoderOption& o) { return o.name == name; });
  if (option == kOptions.end()) throw UsageError("the encoder has no option '" + std::string(name) + "'; see zoe encode --help");
  option->set(settings, value);
}

void check_settings(const EncoderSettings& settings) {
  // Fields that were set directly must pass the same checks as those set by name.
  EncoderSettings copy;
  for (const EncoderOption& option : kOptions) option.set(copy, option.get(settings));
}

ToolSet active_tools(const EncoderSettings& settings) {
  ToolSet tools;
  for (const ToolInfo& info : all_tools()) tools.add(info.tool);
  tools = tools.without(effort_of(settings.preset).unused_tools).without(settings.disabled);
  if (settings.subpel != Subpel::kQuarter || settings.range == 0) {
    tools = tools.without({Tool::kWarp, Tool::kVectorRefinement, Tool::kOpticalFlow});
  }
  if (!tools.has(Tool::kAdaptiveQp)) tools = tools.without({Tool::kImportance});
  if (!tools.has(Tool::kBinarySplit)) tools = tools.without({Tool::kTernarySplit});
  if (!tools.has(Tool::kRdoq)) tools = tools.without({Tool::kTrellisQuantiser});
  return tools;
}

}  // namespace zoe
