#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "encoder/setup/settings.h"
#include "lab/compare/peer.h"

namespace zoe {

/// An encoder option and the values to try for it. Those of "disable" are "none" or tools joined by '+'.
struct OptionList {
  std::string name;
  std::vector<std::string> values;
};

/// What the user wants compared.
struct SweepPlan {
  std::vector<OptionList> options{};  ///< Without the QP. The last one varies fastest.
  bool ablate = false;
  std::vector<std::string> ablated_tools{};  ///< Empty for all that are on.
  std::vector<Peer> peers{};
};

struct Setting {
  std::string name;
  std::string value;

  bool operator==(const Setting&) const = default;
};

/// One way to encode, which is run at each QP to give one curve.
struct Configuration {
  std::string label;
  std::vector<Setting> varied{};  ///< The settings that the label names.
  EncoderSettings settings{};     ///< For a peer, those that it is matched to.
  std::optional<Peer> peer{};
  const ToolInfo* ablated_tool = nullptr;
  size_t ablated_from = 0;  ///< The index of the configuration that has that tool on.
};

/// The product of the lists, then its ablations, then the peers. Combinations that the encoder refuses are left out,
/// with a line in `notes` for each. Throws UsageError for a bad value, or if no combination is left.
std::vector<Configuration> expand(const SweepPlan& plan, std::vector<std::string>& notes);

/// The value of each encoder option but the QP; for a peer, only those in which it is matched.
std::vector<Setting> settings_of(const Configuration& configuration);

/// "zoe", or a peer's name.
std::string encoder_name(const Configuration& configuration);

/// Such as "gop=IPPP range=4".
std::string label_of(std::span<const Setting> settings);

/// The encoder's arguments for one run, without input and output. Equal settings always give equal arguments.
CommandLine encoder_arguments(const Configuration& configuration, int qp);

KeyFrames key_frames_of(const EncoderSettings& settings);

/// The configuration that has this label, or the only one whose label has these words. Throws UsageError otherwise.
size_t find_configuration(std::span<const Configuration> configurations, std::string_view words);

}  // namespace zoe
