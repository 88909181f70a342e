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

ToolSet in_only_one(ToolSet a, ToolSet b) { return a.without(b).with(b.without(a)); }

/// To change many things is their job.
bool is_bundle(std::string_view option) { return option == "preset" || option == "profile"; }

/// What each cause, such as "range=0", does beyond what was asked in any of the configurations.
class UnaskedChanges {
 public:
  void add(const std::string& cause, const EncoderSettings& base, const EncoderSettings& changed) {
    auto entry = std::ranges::find(entries_, cause, &Entry::cause);
    if (entry == entries_.end()) entry = entries_.insert(entry, {cause});
    const ToolSet asked = in_only_one(base.enabled, changed.enabled).with(in_only_one(base.disabled, changed.disabled));
    const ToolSet before = active_tools(base).without(asked);
    const ToolSet after = active_tools(changed).without(asked);
    entry->lost = entry->lost.with(before.without(after));
    entry->gained = entry->gained.with(after.without(before));
    if (const int spacing = effort_of(changed).lookahead_spacing; spacing != effort_of(base).lookahead_spacing) {
      entry->sampling =
          spacing == 1 ? "searches for every block, not a sample" : "searches for a sample of the blocks, not all";
    }
  }

  std::vector<std::string> sentences() const {
    std::vector<std::string> all;
    for (const Entry& entry : entries_) {
      std::string changes;
      if (entry.lost != ToolSet{}) append_item(changes, "; ", "switches off " + names_of(entry.lost));
      if (entry.gained != ToolSet{}) append_item(changes, "; ", "switches on " + names_of(entry.gained));
      if (!entry.sampling.empty()) append_item(changes, "; ", entry.sampling);
      if (!changes.empty()) all.push_back(fmt::format("{} also {}.", entry.cause, changes));
    }
    return all;
  }

 private:
  struct Entry {
    std::string cause;
    ToolSet lost{};
    ToolSet gained{};
    std::string_view sampling{};
  };

  std::vector<Entry> entries_;
};

bool varies(const Configuration& configuration, std::string_view option) {
  return std::ranges::count(configuration.varied, option, &Setting::name) > 0;
}

/// Each is set against the default. They are applied in turn, so that two with the same effect do not hide each other.
void add_fixed_settings(const Configuration& configuration, UnaskedChanges& changes) {
  std::vector<const EncoderOption*> fixed;
  EncoderSettings settings = configuration.settings;
  for (const EncoderOption& option : encoder_options()) {
    if (is_bundle(option.name) || option.name == "enable" || varies(configuration, option.name)) continue;
    fixed.push_back(&option);
    option.set(settings, option.get({}));
  }
  for (const EncoderOption* option : fixed) {
    const EncoderSettings base = settings;
    const std::string value = option->get(configuration.settings);
    option->set(settings, value);
    changes.add(fmt::format("The fixed {}={}", option->name, value), base, settings);
  }
}

/// The first configuration whose label differs from this one's at most in the value of one setting.
const Configuration& first_alternative(std::span<const Configuration> configurations,
                                       const Configuration& configuration, const Setting& setting) {
  const auto is_equal_or_that = [&](const Setting& a, const Setting& b) { return a == b || a.name == setting.name; };
  return *std::ranges::find_if(configurations, [&](const Configuration& other) {
    return std::ranges::equal(other.varied, configuration.varied, is_equal_or_that);
  });
}

void add_varied_settings(std::span<const Configuration> configurations, const Configuration& configuration,
                         UnaskedChanges& changes) {
  for (size_t index = 0; index < configuration.varied.size(); ++index) {
    const Setting& setting = configuration.varied[index];
    if (is_bundle(setting.name)) continue;
    const Configuration& base = first_alternative(configurations, configuration, setting);
    changes.add(fmt::format("Against {0}={1}, {0}={2}", setting.name, base.varied[index].value, setting.value),
                base.settings, configuration.settings);
  }
}

/// Empty unless searches are compared.
std::string range_note(std::span<const Configuration> configurations) {
  const Configuration& first = configurations[0];
  if (!varies(first, "me")) return {};
  if (std::ranges::any_of(configurations, [](const Configuration& each) { return !each.settings.range; }))
    return "The automatic range is wider for diamond, hexagon and hierarchical than for full and three-step.";
  if (varies(first, "range")) return {};
  return fmt::format("Each search has a range of {} pixels; --range sets it.", *first.settings.range);
}

}  // namespace

std::vector<std::string> side_effects(std::span<const Configuration> configurations) {
  UnaskedChanges changes;
  for (const Configuration& configuration : configurations) {
    if (configuration.peer) continue;
    if (const ToolInfo* tool = configuration.ablated_tool) {
      changes.add(fmt::format("Going without {}", tool->name), configurations[configuration.ablated_from].settings,
                  configuration.settings);
    } else {
      add_fixed_settings(configuration, changes);
      add_varied_settings(configurations, configuration, changes);
    }
  }
  std::vector<std::string> notes = changes.sentences();
  if (const std::string note = range_note(configurations); !note.empty()) notes.push_back(note);
  return notes;
}

}  // namespace zoe
