#include "lab/compare/configuration.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/error.h"
#include "media/text.h"

namespace zoe {
namespace {

template <class Range, class Value>
bool contains(const Range& range, const Value& value) {
  return std::ranges::find(range, value) != range.end();
}

std::string joined(std::string_view first, std::string_view second) {
  return fmt::format("{}{}{}", first, first.empty() || second.empty() ? "" : " ", second);
}

/// A list's commas part the alternatives, so within one of them '+' stands for the encoder's comma.
void apply(const std::string& name, std::string value, EncoderSettings& settings) {
  std::ranges::replace(value, '+', ',');
  set_option(settings, name, value);
}

/// Each configuration so far, with each of the values.
std::vector<Configuration> multiply(const std::vector<Configuration>& configurations, const OptionList& list) {
  std::vector<Configuration> product;
  for (const Configuration& configuration : configurations) {
    for (const std::string& value : list.values) {
      Configuration next = configuration;
      apply(list.name, value, next.settings);
      if (list.values.size() > 1) next.varied.push_back({list.name, value});
      next.label = label_of(next.varied);
      const auto same = [&](const Configuration& other) { return settings_of(other) == settings_of(next); };
      if (std::ranges::none_of(product, same)) product.push_back(std::move(next));
    }
  }
  return product;
}

std::vector<Configuration> without_contradictions(std::vector<Configuration> configurations,
                                                  std::vector<std::string>& notes) {
  std::string last_refusal;
  std::erase_if(configurations, [&](const Configuration& configuration) {
    try {
      check_settings(configuration.settings);
      return false;
    } catch (const UsageError& error) {
      last_refusal = error.what();
      notes.push_back(fmt::format("leaving out {}: {}", configuration.label, last_refusal));
      return true;
    }
  });
  if (configurations.empty()) throw UsageError(last_refusal);
  return configurations;
}

void add_ablations(std::vector<Configuration>& configurations, const std::vector<std::string>& names) {
  EncoderSettings chosen;
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ",") + name;
  set_option(chosen, "disable", list);
  const size_t bases = configurations.size();
  for (size_t base = 0; base < bases; ++base) {
    for (const ToolInfo& tool : all_tools()) {
      Configuration ablation = configurations[base];
      if (!active_tools(ablation.settings).has(tool.tool)) continue;
      if (!names.empty() && !chosen.disabled.has(tool.tool)) continue;
      ablation.label = joined(ablation.label, fmt::format("without {}", tool.name));
      ablation.settings.disabled.add(tool.tool);
      ablation.ablated_tool = &tool;
      ablation.ablated_from = base;
      configurations.push_back(std::move(ablation));
    }
  }
  if (configurations.size() == bases) {
    throw UsageError("--ablate has no tool to turn off, as these settings use none of them; try a slower --preset");
  }
}

/// A peer runs once for each key-frame interval and thread count that the sweep has.
void add_peers(std::vector<Configuration>& configurations, std::span<const Peer> peers) {
  std::vector<EncoderSettings> matches;
  for (const Configuration& configuration : configurations) {
    const auto same = [&](const EncoderSettings& other) {
      return key_frames_of(other).interval == key_frames_of(configuration.settings).interval &&
             other.threads == configuration.settings.threads;
    };
    if (std::ranges::none_of(matches, same)) matches.push_back(configuration.settings);
  }
  const auto add_if_varied = [&](Configuration& peer, const char* name, auto value_of) {
    const int value = value_of(peer.settings);
    if (std::ranges::count(matches, value, value_of) < std::ssize(matches)) {
      peer.varied.push_back({name, std::to_string(value)});
    }
  };
  for (const Peer& peer : peers) {
    for (const EncoderSettings& match : matches) {
      Configuration next{.label = "", .settings = match, .peer = peer};
      add_if_varied(next, "keyint", [](const EncoderSettings& settings) { return key_frames_of(settings).interval; });
      add_if_varied(next, "threads", [](const EncoderSettings& settings) { return settings.threads; });
      next.label = joined(peer.name(), label_of(next.varied));
      if (std::ranges::count(configurations, next.label, &Configuration::label) == 0) configurations.push_back(next);
    }
  }
}

}  // namespace

std::vector<Configuration> expand(const SweepPlan& plan, std::vector<std::string>& notes) {
  std::vector<Configuration> configurations(1);
  // The automatic range suits each search's cost, and would be swept along with them.
  constexpr int kRangeForAllSearches = 32;
  const auto sweeps_searches = [](const OptionList& list) { return list.name == "me" && list.values.size() > 1; };
  if (std::ranges::any_of(plan.options, sweeps_searches)) configurations[0].settings.range = kRangeForAllSearches;
  for (const OptionList& list : plan.options) configurations = multiply(configurations, list);
  configurations = without_contradictions(std::move(configurations), notes);
  if (plan.ablate) add_ablations(configurations, plan.ablated_tools);
  add_peers(configurations, plan.peers);
  if (configurations[0].label.empty()) configurations[0].label = "zoe";
  return configurations;
}

std::vector<Setting> settings_of(const Configuration& configuration) {
  std::vector<Setting> values;
  if (configuration.peer) values.push_back({"keyint", std::to_string(key_frames_of(configuration.settings).interval)});
  for (const EncoderOption& option : encoder_options()) {
    if (configuration.peer ? option.name != "threads" : option.name == "qp") continue;
    values.push_back({std::string(option.name), option.get(configuration.settings)});
  }
  return values;
}

std::string encoder_name(const Configuration& configuration) {
  return configuration.peer ? configuration.peer->name() : "zoe";
}

std::string label_of(std::span<const Setting> settings) {
  std::string label;
  for (const Setting& setting : settings) label = joined(label, setting.name + "=" + setting.value);
  return label;
}

CommandLine encoder_arguments(const Configuration& configuration, int qp) {
  const EncoderSettings& settings = configuration.settings;
  if (configuration.peer) return configuration.peer->arguments(qp, key_frames_of(settings), settings.threads);
  CommandLine arguments = {"--qp", std::to_string(qp)};
  for (const EncoderOption& option : encoder_options()) {
    const std::string value = option.get(settings);
    if (option.name == "qp" || value == option.get(EncoderSettings{})) continue;
    arguments.push_back(fmt::format("--{}", option.name));
    if (!option.value_hint.empty()) arguments.push_back(value);
  }
  return arguments;
}

KeyFrames key_frames_of(const EncoderSettings& settings) {
  const std::string& pattern = settings.gop_pattern;
  if (pattern.empty())
    return {settings.keyint.value_or(kDefaultKeyint), active_tools(settings).has(Tool::kSceneCut), settings.closed_gop};
  return {static_cast<int>(std::ssize(pattern) / std::ranges::count(pattern, 'I')), false, settings.closed_gop};
}

size_t find_configuration(std::span<const Configuration> configurations, std::string_view words) {
  const std::string wanted = lower_case(words);
  const std::vector<std::string_view> wanted_words = split_at(wanted, " ,:");
  std::vector<size_t> matches;
  for (size_t index = 0; index < configurations.size(); ++index) {
    const std::string label = lower_case(configurations[index].label);
    const std::vector<std::string_view> label_words = split_at(label, " ,:");
    if (label_words == wanted_words) return index;
    if (std::ranges::all_of(wanted_words, [&](auto word) { return contains(label_words, word); })) {
      matches.push_back(index);
    }
  }
  if (matches.size() == 1) return matches[0];
  throw UsageError(fmt::format("--anchor '{}' fits {} configurations; give the label of one, such as '{}'", words,
                               matches.size(),
                               (matches.empty() ? configurations.back() : configurations[matches[0]]).label));
}

}  // namespace zoe
