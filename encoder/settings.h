#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/cpu.h"
#include "common/tools.h"

namespace zoe {

enum class Preset : uint8_t { kVeryFast, kFast, kMedium, kSlow, kVerySlow };
enum class SearchMethod : uint8_t { kFull, kThreeStep, kDiamond, kHexagon, kHierarchical };
enum class Subpel : uint8_t { kFull, kHalf, kQuarter };

inline constexpr int kDefaultKeyint = 256;

/// What the user asks of the encoder. encoder_options() describes each field.
struct EncoderSettings {
  int qp = 27;
  Preset preset = Preset::kMedium;
  std::string gop_pattern;  ///< Of I, P and B in display order; empty lets the encoder choose.
  std::optional<int> keyint;
  std::optional<int> bframes;
  bool b_pyramid = true;
  bool closed_gop = false;
  SearchMethod search = SearchMethod::kHierarchical;
  std::optional<int> range;
  Subpel subpel = Subpel::kQuarter;
  ToolSet disabled;
  int threads = 0;  ///< 0 means one for each core.
  CpuLevel cpu = best_cpu_level();
};

/// One setting by name, as the command line and the library take it.
struct EncoderOption {
  std::string_view name;        ///< Such as "qp" or "no-b-pyramid".
  std::string_view value_hint;  ///< Such as "0..51". Empty for a switch, whose values are "true" and "false".
  std::string_view help;
  /// Throws UsageError for a bad value.
  void (*set)(EncoderSettings& settings, std::string_view value);
  /// The current value, in a form that set() accepts; "auto" where the encoder chooses.
  std::string (*get)(const EncoderSettings& settings);
};

std::span<const EncoderOption> encoder_options();

/// Throws UsageError for an unknown name or a bad value.
void set_option(EncoderSettings& settings, std::string_view name, std::string_view value);

/// Throws UsageError if settings contradict each other.
void check_settings(const EncoderSettings& settings);

/// The tools that these settings leave on: the preset's, less those disabled.
ToolSet active_tools(const EncoderSettings& settings);

}  // namespace zoe
