#include "lab/compare/side_effects.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/option_values.h"
#include "encoder/setup/effort.h"

namespace zoe {
namespace {

std::string names_of(ToolSet tools) {
  std::string list;
  for (const ToolInfo& info : all_tools()) {
    if (tools.has(info.tool)) append_item(list, ", ", info.name);
  }
  return list;
}

/// What `changed` does beyond what was asked, as the end of a sentence. Empty if nothing.
std::string unasked_changes(const EncoderSettings& base, const EncoderSettings& changed) {
  const ToolSet asked = base.enabled.with(base.disabled).with(changed.enabled).with(changed.disabled);
  const ToolSet before = active_tools(base).without(asked);
  const ToolSet after = active_tools(changed).without(asked);
  std::string text;
  const auto add = [&text](const std::string& change) { append_item(text, "; ", change); };
  if (const std::string lost = names_of(before.without(after)); !lost.empty()) add("switches off " + lost);
  if (const std::string gained = names_of(after.without(before)); !gained.empty()) add("switches on " + gained);
  if (const int spacing = effort_of(changed).lookahead_spacing; spacing != effort_of(base).lookahead_spacing)
    add(spacing == 1 ? "searches for every block, not a sample" : "searches for a sample of the blocks, not all");
  return text;
}

/// The first configuration whose label differs from this one's at most in the value of one setting.
const Configuration& first_alternative(std::span<const Configuration> configurations,
                                       const Configuration& configuration, const Setting& setting) {
  const auto is_equal_or_that = [&](const Setting& a, const Setting& b) { return a == b || a.name == setting.name; };
  return *std::ranges::find_if(configurations, [&](const Configuration& other) {
    return std::ranges::equal(other.varied, configuration.varied, is_equal_or_that);
  });
}

std::string range_note(const Configuration& configuration) {
  const auto varies = [&](const char* name) { return std::ranges::count(configuration.varied, name, &Setting::name); };
  if (varies("me") == 0) return {};
  if (!configuration.settings.range)
    return "The automatic range is about four times as wide for diamond, hexagon and hierarchical as for the others.";
  if (varies("range") > 0) return {};
  return fmt::format("Each search has a range of {} pixels; --range sets it.", *configuration.settings.range);
}

}  // namespace

std::vector<std::string> side_effects(std::span<const Configuration> configurations) {
  std::vector<std::string> notes;
  const auto add = [&notes](const std::string& note) {
    if (!note.empty() && std::ranges::count(notes, note) == 0) notes.push_back(note);
  };
  for (const Configuration& configuration : configurations) {
    if (configuration.peer) continue;
    if (const ToolInfo* tool = configuration.ablated_tool) {
      const std::string changes =
          unasked_changes(configurations[configuration.ablated_from].settings, configuration.settings);
      if (!changes.empty()) add(fmt::format("Going without {} also {}.", tool->name, changes));
      continue;
    }
    add(range_note(configuration));
    for (size_t i = 0; i < configuration.varied.size(); ++i) {
      const Setting& setting = configuration.varied[i];
      if (setting.name == "preset" || setting.name == "profile") continue;  // To change many things is their job.
      const Configuration& base = first_alternative(configurations, configuration, setting);
      const std::string changes = unasked_changes(base.settings, configuration.settings);
      if (!changes.empty())
        add(fmt::format("Against {0}={1}, {0}={2} also {3}.", setting.name, base.varied[i].value, setting.value,
                        changes));
    }
  }
  return notes;
}

}  // namespace zoe
